// The browser's ways to hand over files, as one list.
import { withAccess } from './folder-access.ts';
import type { Picked } from './job.ts';

/** What only some browsers have. */
declare global {
  interface Window {
    showDirectoryPicker?: (options: {
      mode: 'read' | 'readwrite';
    }) => Promise<FileSystemDirectoryHandle>;
  }
  interface DataTransferItem {
    getAsFileSystemHandle?: () => Promise<FileSystemHandle | null>;
  }
  interface FileSystemHandle {
    requestPermission?: (options: { mode: 'readwrite' }) => Promise<PermissionState>;
  }
}

export const hasFolderAccess = (): boolean => window.showDirectoryPicker !== undefined;

/** Undefined if the person cancels. It must be called at once after a click. */
export async function chooseFolder(
  mode: 'read' | 'readwrite',
): Promise<FileSystemDirectoryHandle | undefined> {
  return window.showDirectoryPicker?.({ mode }).catch((error: unknown) => {
    if ((error as Error).name !== 'AbortError') throw error;
    return undefined;
  });
}

export function fromFile(content: File, path = content.webkitRelativePath || content.name): Picked {
  return { path, content, modified: new Date(content.lastModified) };
}

async function fromEntry(entry: FileSystemEntry): Promise<Picked[]> {
  const path = entry.fullPath.slice(1);
  if (entry.isFile) {
    return [
      fromFile(
        await new Promise((...settle) => (entry as FileSystemFileEntry).file(...settle)),
        path,
      ),
    ];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const inside: Picked[][] = [];
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((...settle) =>
      reader.readEntries(...settle),
    );
    if (batch.length === 0) return [{ path }, ...inside.flat()];
    for (const child of batch) inside.push(await fromEntry(child));
  }
}

export async function fromDrop({ items }: DataTransfer): Promise<Picked[]> {
  // A drop can be read only during its event, so everything is requested before the first `await`.
  const lists = Array.from(items, async (item) => {
    const [file, entry] = [item.getAsFile(), item.webkitGetAsEntry()];
    if (!entry?.isDirectory) return file ? [fromFile(file)] : [];
    const handle = await item.getAsFileSystemHandle?.().catch(() => undefined);
    const picked = await fromEntry(entry);
    return handle ? withAccess(picked, handle as FileSystemDirectoryHandle) : picked;
  });
  return (await Promise.all(lists)).flat();
}

/** Asks for permission to write to the picked folders. Call it directly after a click. */
export async function askForWriting(picked: readonly Picked[]): Promise<void> {
  for (const parent of new Set(picked.map(({ parent }) => parent))) {
    if ((await parent?.requestPermission?.({ mode: 'readwrite' })) === 'denied') {
      throw new Error('The browser has not allowed changes to that folder.');
    }
  }
}
