import type { Data } from '../primitives/data.ts';
import { TinguinError } from '../protocol/errors.ts';
import { explained, streamOf } from './chunks.ts';
import { expansionLimit, openFile, type DecryptOptions } from './decrypt-file.ts';
import { encryptFile, type EncryptOptions } from './encrypt-file.ts';
import { beginsWith, expand, GZIP_MAGIC, overExpansionLimit } from './gzip.ts';
import { leavesFolder, tidyPath } from './paths.ts';
import { readTar, type TarEntry } from './read-tar.ts';
import { packTar, type SaveSetSource } from './tar.ts';

export interface SaveSetEntry {
  path: string;
  type: 'file' | 'folder' | 'refused';
  size: number;
  modified: Date | undefined;
  /** Why it is refused. */
  reason?: string;
}

/** What a disk spends on an entry, however small. It counts towards the limit. */
const ENTRY_BYTES = 4096;

/**
 * A tar archive inside an age file.
 *
 * ```ts
 * const stream = await createSaveSet([{ path: 'notes/a.txt', content: blob }], { recipients, compress: true });
 * ```
 */
export async function createSaveSet(
  entries: readonly SaveSetSource[],
  options: EncryptOptions,
): Promise<ReadableStream<Uint8Array>> {
  return encryptFile(packTar(entries), options);
}

function entryOf({ name, type, size, modified }: TarEntry): SaveSetEntry {
  const known = { size, modified };
  const refuse = (reason: string): SaveSetEntry => ({
    ...known,
    path: name,
    type: 'refused',
    reason,
  });
  const path = tidyPath(name);
  if (leavesFolder(name) || leavesFolder(path)) return refuse('It would leave the folder.');
  if (type === 'link') return refuse('It is a link.');
  if (type === 'sparse') return refuse('It is a sparse file. The tar program can restore it.');
  if (type === 'folder') return { ...known, path, type };
  return type === 'file' && path !== '' ? { ...known, path, type } : refuse('It is not a file.');
}

function notWhole(cause: unknown, count = 1): TinguinError {
  return count === 0
    ? new TinguinError('wrong-format', 'This is an encrypted file, but not a save set.', { cause })
    : new TinguinError('damaged', 'The archive inside is damaged or cut short.', { cause });
}

/**
 * Goes through a save set. Read a file's `content` before the next turn, or it is skipped. A refused
 * entry has none. The set is whole only if the loop ends without an error.
 *
 * ```ts
 * for await (const { path, content } of readSaveSet(file, { identities })) await save(path, content);
 * ```
 */
export async function* readSaveSet(
  source: Data,
  options: DecryptOptions,
): AsyncGenerator<SaveSetEntry & { content?: ReadableStream<Uint8Array> }> {
  const maxBytes = expansionLimit({ ...options });
  const [isGzip, plain] = await beginsWith(
    (await openFile(source, { ...options })).plain,
    GZIP_MAGIC,
  );
  const entries = readTar(isGzip ? expand(plain, maxBytes) : plain);
  let count = 0;
  try {
    for (;;) {
      const { value } = await entries.next().catch((cause: unknown) => {
        throw cause instanceof TinguinError ? cause : notWhole(cause, count);
      });
      if (!value) return;
      if (++count * ENTRY_BYTES > maxBytes) throw overExpansionLimit(maxBytes);
      const entry = entryOf(value);
      const content = explained(streamOf(value.body), notWhole);
      if (entry.type === 'file') yield { ...entry, content: streamOf(content) };
      else if (entry.path !== '' || entry.type === 'refused') yield entry;
    }
  } finally {
    await entries.return(undefined);
  }
}

/** Lists the entries of a save set. It resolves only after the whole set has been authenticated. */
export async function listSaveSet(source: Data, options: DecryptOptions): Promise<SaveSetEntry[]> {
  const entries: SaveSetEntry[] = [];
  for await (const entry of readSaveSet(source, options)) {
    delete entry.content;
    entries.push(entry);
  }
  return entries;
}
