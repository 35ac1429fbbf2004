import { openDB, type DBSchema, type IDBPDatabase } from 'idb';
import type { TinguinError } from '../protocol/errors.ts';
import { problem } from '../protocol/language/problems.ts';
import type { Archive, Records } from './archive.ts';

interface Schema extends DBSchema {
  records: { key: string; value: string };
}
type Database = IDBPDatabase<Schema>;

function explain(cause: unknown): TinguinError {
  switch ((cause as Partial<Error> | null)?.name) {
    case 'QuotaExceededError':
      return problem(
        'storage-full',
        "This browser's storage is full, so nothing was saved. Free some space and try again.",
        {},
        { cause },
      );
    case 'VersionError':
      return problem(
        'newer-format',
        'Your vault was saved by a newer TINGUIN. Reload this window to get it.',
        {},
        { cause },
      );
    default:
      return problem(
        'storage-unavailable',
        'This browser does not let TINGUIN store anything. Allow site data for it and try again.',
        {},
        { cause },
      );
  }
}

async function commit(database: Database, writes: Records, expected: Records): Promise<boolean> {
  const transaction = database.transaction('records', 'readwrite', { durability: 'strict' });
  const { store } = transaction;

  async function apply(): Promise<boolean> {
    const found = await Promise.all([...expected.keys()].map((id) => store.get(id)));
    if ([...expected.values()].some((text, i) => text !== found[i])) return false;
    try {
      // A request that fails later aborts the transaction, which `done` reports.
      for (const [id, text] of writes) {
        (text === undefined ? store.delete(id) : store.put(text, id)).catch(() => undefined);
      }
    } catch (error) {
      transaction.abort();
      throw error;
    }
    return true;
  }

  const [applied] = await Promise.all([apply(), transaction.done]);
  return applied;
}

/** An archive in IndexedDB, shared by all windows of the origin. It opens at first use. */
export function createIndexedDbArchive(name: string = 'tinguin'): Archive {
  let opening: Promise<Database> | undefined;

  function forget(): void {
    void opening?.then(
      (database) => database.close(),
      () => undefined,
    );
    opening = undefined;
  }

  async function using<T>(work: (database: Database) => Promise<T>): Promise<T> {
    try {
      opening ??= openDB<Schema>(name, 1, {
        upgrade: (database) => void database.createObjectStore('records'),
        blocking: forget,
        terminated: forget,
      });
      return await work(await opening);
    } catch (cause) {
      forget();
      throw explain(cause);
    }
  }

  return {
    join(hear) {
      const channel = new BroadcastChannel(`tinguin/${name}`);
      channel.onmessage = ({ data }: MessageEvent<string>) => hear(data);
      // In Node, the channel must not keep the process alive.
      (channel as { unref?: () => void }).unref?.();
      return (news) => channel.postMessage(news);
    },
    get: (id) => using((database) => database.get('records', id)),
    list: (prefix) =>
      using(async (database) => {
        const range = IDBKeyRange.bound(prefix, `${prefix}\uffff`);
        const { store } = database.transaction('records');
        const [ids, texts] = await Promise.all([store.getAllKeys(range), store.getAll(range)]);
        return ids.map((id, i) => [id, texts[i] ?? '']);
      }),
    commit: (writes, expected = new Map()) =>
      using((database) => commit(database, writes, expected)),
  };
}
