import type { Archive } from './archive.ts';

export interface Transaction {
  get(id: string): Promise<string | undefined>;
  /** `undefined` deletes the record. */
  set(id: string, text: string | undefined): void;
  hasWrites(): boolean;
}

/**
 * Runs `work` and commits what it set. If another window has meanwhile changed a record that it
 * read, it runs again, so it must have no other effect.
 */
export async function transact<T>(
  archive: Archive,
  work: (transaction: Transaction) => Promise<T>,
): Promise<T> {
  for (;;) {
    const read = new Map<string, string | undefined>();
    const writes = new Map<string, string | undefined>();
    const result = await work({
      async get(id) {
        if (writes.has(id)) return writes.get(id);
        if (!read.has(id)) read.set(id, await archive.get(id));
        return read.get(id);
      },
      set: (id, text) => void writes.set(id, text),
      hasWrites: () => writes.size > 0,
    });
    if (writes.size === 0 || (await archive.commit(writes, read))) return result;
  }
}
