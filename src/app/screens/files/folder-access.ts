// Chromium's folder handles hide and refuse names that it deems unsafe, such as `Why?.txt`. So handles
// never decide which files were picked. They only add a way to write beside them, and the empty folders.
import { splitPath } from '../../../files/paths.ts';
import type { Picked } from './job.ts';

type Folder = FileSystemDirectoryHandle;

/** The browser's picker and its handles may round a file's time differently. */
const TIME_TOLERANCE_MS = 1000;

/** Every folder that the handles show, by path. */
async function foldersIn(
  folder: Folder,
  path: string,
  found = new Map<string, Folder>(),
): Promise<Map<string, Folder>> {
  found.set(path, folder);
  for await (const child of folder.values())
    if (child instanceof FileSystemDirectoryHandle)
      await foldersIn(child, `${path}/${child.name}`, found);
  return found;
}

/** The same files, each with its `parent` where the browser shows it, and any folders that were missing. */
export async function withAccess(picked: readonly Picked[], root: Folder): Promise<Picked[]> {
  const folders = await foldersIn(root, picked[0]?.path.split('/')[0] ?? root.name);
  const known = new Set(picked.map(({ path }) => path));
  return [
    ...picked.map((entry) => ({
      ...entry,
      parent: entry.content && folders.get(splitPath(entry.path).folders.join('/')),
    })),
    ...[...folders.keys()].filter((path) => !known.has(path)).map((path) => ({ path })),
  ];
}

/** True too for a file whose name the browser refuses, since that shows no difference. */
async function isInItsParent({ content, parent }: Picked): Promise<boolean> {
  if (!content || !parent) return true;
  try {
    const { size, lastModified } = await (await parent.getFileHandle(content.name)).getFile();
    return (
      size === content.size && Math.abs(lastModified - content.lastModified) < TIME_TOLERANCE_MS
    );
  } catch (error) {
    return error instanceof TypeError;
  }
}

/** The same for a folder that the person chose a second time, and which may be another one. */
export async function withCheckedAccess(
  picked: readonly Picked[],
  root: Folder,
): Promise<Picked[]> {
  const other = new Error('That is not the folder that you chose, or its files have changed.');
  if (!picked[0]?.path.startsWith(`${root.name}/`)) throw other;
  const entries = await withAccess(picked, root);
  for (const entry of entries) if (!(await isInItsParent(entry))) throw other;
  return entries;
}
