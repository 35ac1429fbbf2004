import { streamOf, type Chunks } from '../../../../files/chunks.ts';
import { numbered, splitPath } from '../../../../files/paths.ts';
import { chunksOf } from '../../../../primitives/data.ts';
import type { Bytes } from '../../../../protocol/bytes.ts';
import { messageOf, TinguinError } from '../../../../protocol/errors.ts';
import { formatBytes, MAX_DOWNLOAD_BYTES } from '../../../../protocol/limits.ts';
import type { Written } from '../job.ts';

/** Where results go. It never overwrites, and a write that fails leaves no file. */
export interface Output {
  write(path: string, chunks: Chunks): Promise<Written>;
  makeFolder(path: string): Promise<unknown>;
  /** Reads back a file that was written. */
  read(written: Written): Promise<Blob>;
  /** Removes all that was made since the last `keep`. */
  undo(): Promise<void>;
  keep(): void;
}

export function downloadsOutput(): Output {
  let [kept, used] = [0, 0];
  const taken = new Set<string>();
  return {
    async write(wanted, chunks) {
      let parts: BlobPart[] = [];
      for await (const chunk of chunks) {
        if ((used += chunk.length) > MAX_DOWNLOAD_BYTES) {
          const limit = formatBytes(MAX_DOWNLOAD_BYTES);
          throw new TinguinError(
            'too-large',
            `The results are over the limit of ${limit} for downloads.`,
          );
        }
        // The browser can move a Blob out of memory.
        if (parts.push(chunk as Bytes) > 256) parts = [new Blob(parts)];
      }
      const { folders, name } = splitPath(wanted);
      let path = wanted;
      for (let count = 2; taken.has(path); count++)
        path = [...folders, numbered(name, count)].join('/');
      taken.add(path);
      const content = new Blob(parts);
      return { path, size: content.size, content };
    },
    makeFolder: () => Promise.resolve(),
    read: () => Promise.reject(new Error('A download cannot be read back.')),
    undo: () => Promise.resolve(void (used = kept)),
    keep: () => void (kept = used),
  };
}

const isNamed = (error: unknown, ...names: string[]): boolean =>
  names.includes((error as Error).name);

/** A name that the browser refuses fails only that entry. Any other error concerns all entries. */
function unwritable(cause: unknown): TinguinError {
  if (cause instanceof TinguinError) return cause;
  if (isNamed(cause, 'TypeError', 'TypeMismatchError')) {
    return new TinguinError(
      'unsupported',
      'This browser cannot make a file or folder of that name here. Save it to Downloads instead.',
      { cause },
    );
  }
  const reason = isNamed(cause, 'QuotaExceededError') ? 'The disk is full.' : messageOf(cause);
  return new TinguinError('unwritable', `The result could not be written. ${reason}`, { cause });
}

async function isTaken(folder: FileSystemDirectoryHandle, name: string): Promise<boolean> {
  try {
    await folder.getFileHandle(name);
  } catch (error) {
    if (isNamed(error, 'NotFoundError')) return false;
    if (!isNamed(error, 'TypeMismatchError')) throw error;
  }
  return true;
}

const BATCH_BYTES = 4 * 1024 * 1024;

/**
 * Each write is a round trip to another process, so few large ones are much faster. One buffer is filled
 * while the other is written. It resolves with the number of bytes.
 */
async function writeInBatches(chunks: Chunks, to: FileSystemWritableFileStream): Promise<number> {
  let [filling, spare] = [new Uint8Array(BATCH_BYTES), new Uint8Array(BATCH_BYTES)];
  let [used, size] = [0, 0];
  let writing = Promise.resolve();
  async function flush(): Promise<void> {
    await writing;
    writing = to.write(filling.subarray(0, used));
    // Its failure is thrown at the next flush.
    writing.catch(() => undefined);
    [filling, spare, used] = [spare, filling, 0];
  }
  for await (const chunk of chunksOf(streamOf(chunks))) {
    if (used + chunk.length > BATCH_BYTES) await flush();
    filling.set(chunk, used);
    [used, size] = [used + chunk.length, size + chunk.length];
  }
  await flush();
  await writing;
  return size;
}

export function folderOutput(root: FileSystemDirectoryHandle): Output {
  let made: [parent: FileSystemDirectoryHandle, name: string][] = [];

  async function enter(names: string[]): Promise<FileSystemDirectoryHandle> {
    let folder = root;
    for (const name of names) {
      const [parent, isNew] = [folder, !(await isTaken(folder, name))];
      folder = await parent.getDirectoryHandle(name, { create: true });
      if (isNew) made.push([parent, name]);
    }
    return folder;
  }

  async function write(path: string, chunks: Chunks): Promise<Written> {
    const { folders, name: wanted } = splitPath(path);
    const folder = await enter(folders);
    let name = wanted;
    for (let count = 2; await isTaken(folder, name); count++) name = numbered(wanted, count);
    const handle = await folder.getFileHandle(name, { create: true });
    made.push([folder, name]);
    // The browser writes to a side file, which takes the name only at `close`.
    const writable = await handle.createWritable();
    try {
      const size = await writeInBatches(chunks, writable);
      await writable.close();
      return { path: [...folders, name].join('/'), size };
    } catch (error) {
      await writable.abort().catch(() => undefined);
      throw error;
    }
  }

  const fail = (cause: unknown): Promise<never> => Promise.reject(unwritable(cause));
  return {
    write: (path, chunks) => write(path, chunks).catch(fail),
    makeFolder: (path) => enter(path.split('/')).catch(fail),
    async read({ path }) {
      const { folders, name } = splitPath(path);
      return (await (await enter(folders)).getFileHandle(name)).getFile();
    },
    async undo() {
      // Not recursive: a folder stays if something else has put a file in it.
      for (const [parent, name] of made.splice(0).reverse())
        await parent.removeEntry(name).catch(() => undefined);
    },
    keep: () => void (made = []),
  };
}
