import { createTarPacker } from 'modern-tar';
import { checkArgument, messageOf, TinguinError } from '../protocol/errors.ts';
import { readSource, streamOf } from './chunks.ts';
import { leavesFolder, tidyPath } from './paths.ts';

export interface SaveSetSource {
  /** Relative, with `/` between folders. */
  path: string;
  /** With none, the entry is a folder. */
  content?: Blob | undefined;
  /** Kept to the second. The default is a File's own time, or now. */
  modified?: Date | undefined;
}

export function packTar(entries: readonly SaveSetSource[]): ReadableStream<Uint8Array> {
  for (const { path } of entries) {
    checkArgument(
      tidyPath(path) !== '' && !leavesFolder(path) && !path.includes('\0'),
      `“${path}” is not a path inside a folder.`,
    );
  }
  const { readable, controller } = createTarPacker();

  async function add({ path, content, modified }: SaveSetSource): Promise<void> {
    const mtime =
      modified ?? new Date((content as Partial<File> | undefined)?.lastModified ?? Date.now());
    const name = tidyPath(path);
    if (!content)
      return controller.add({ name: `${name}/`, type: 'directory', size: 0, mtime }).close();
    await streamOf(readSource(content))
      .pipeTo(controller.add({ name, size: content.size, mtime }), { preventAbort: true })
      .catch((cause: unknown) => {
        throw new TinguinError('unreadable', `${path}: ${messageOf(cause)}`, { cause });
      });
  }
  async function addAll(): Promise<void> {
    for (const entry of entries) await add(entry);
    controller.finalize();
  }
  addAll().catch((error: unknown) => controller.error(error));
  return readable;
}
