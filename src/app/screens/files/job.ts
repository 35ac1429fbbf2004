// What the Files screen and its worker tell each other.
import type { DecryptOptions } from '../../../files/decrypt-file.ts';
import type { EncryptOptions } from '../../../files/encrypt-file.ts';
import type { SaveSetEntry } from '../../../files/save-set.ts';
import type { ErrorCode } from '../../../protocol/errors.ts';

/** A file or folder that the person picked, or that lies in one. */
export interface Picked {
  path: string;
  /** A folder has none. */
  content?: File;
  modified?: Date;
  /** The folder that holds it, where the browser gives access. */
  parent?: FileSystemDirectoryHandle | undefined;
}

export type PickedFile = Picked & { content: File };

export type Destination = 'downloads' | 'beside' | FileSystemDirectoryHandle;

interface EachFile {
  files: PickedFile[];
  /** A result's name, with `*` for that of its source. */
  naming: string;
}

export type Job = { destination: Destination } & (
  | ({
      kind: 'encrypt';
      options: EncryptOptions;
      /** Opens each result, before its original is deleted. */ deleteWith?:
        DecryptOptions | undefined;
    } & EachFile)
  | ({ kind: 'decrypt'; options: DecryptOptions } & EachFile)
  | { kind: 'pack'; options: EncryptOptions; entries: Picked[]; name: string }
  | { kind: 'list'; options: DecryptOptions; set: File }
  | { kind: 'restore'; options: DecryptOptions; set: File; paths: Set<string> }
);

export interface Written {
  path: string;
  size: number;
  /** For a download. */
  content?: Blob;
  modified?: Date | undefined;
}

/** What became of one file. */
export interface Line {
  source: string;
  written?: Written;
  isDeleted?: boolean;
  problem?: string;
  code?: ErrorCode | undefined;
}

export interface Outcome {
  lines: Line[];
  /** The empty ones too, for a download. */
  folders?: SaveSetEntry[];
  entries?: SaveSetEntry[];
  /** Files that a cancelled job did not reach. */
  left?: number;
}

export type WorkerNews = { path: string; bytesRead: number } | Outcome;
