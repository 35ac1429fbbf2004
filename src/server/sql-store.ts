import { sql, type Kysely, type Migration, type SqlBool } from 'kysely';
import { openDatabase } from '../database/open-database.ts';
import type { AccountRecord, RequestRecord, Store } from '../protocol/store.ts';

interface Tables {
  tinguin_accounts: AccountRecord;
  tinguin_requests: { id: string; link_hash: string; delete_at: number | null; data: string };
}

// A released migration never changes. A change to the tables is the next number.
const MIGRATIONS: Record<string, Migration> = {
  '001-tables': {
    async up({ schema }: Kysely<unknown>) {
      await schema
        .createTable('tinguin_accounts')
        .addColumn('account', 'text', (column) => column.primaryKey())
        .addColumn('revision', 'integer', (column) => column.notNull())
        .addColumn('data', 'text', (column) => column.notNull())
        .execute();
      await schema
        .createTable('tinguin_requests')
        .addColumn('id', 'text', (column) => column.primaryKey())
        .addColumn('link_hash', 'text', (column) => column.notNull().unique())
        .addColumn('delete_at', 'double precision')
        .addColumn('data', 'text', (column) => column.notNull())
        .execute();
      await schema
        .createIndex('tinguin_requests_to_delete')
        .on('tinguin_requests')
        .column('delete_at')
        .where(sql<SqlBool>`delete_at is not null`)
        .execute();
    },
  },
};

async function putAccount(
  db: Kysely<Tables>,
  { account, revision, data }: AccountRecord,
): Promise<boolean> {
  const write =
    revision === 1
      ? db
          .insertInto('tinguin_accounts')
          .values({ account, revision, data })
          .onConflict((conflict) => conflict.doNothing())
      : db
          .updateTable('tinguin_accounts')
          .set({ revision, data })
          .where('account', '=', account)
          .where('revision', '=', revision - 1);
  return (await db.executeQuery(write.compile())).numAffectedRows === 1n;
}

async function putRequest(
  db: Kysely<Tables>,
  { id, linkHash, deleteAt, data }: RequestRecord,
): Promise<void> {
  const changing = { delete_at: deleteAt, data };
  await db
    .insertInto('tinguin_requests')
    .values({ id, link_hash: linkHash, ...changing })
    .onConflict((conflict) => conflict.column('id').doUpdateSet(changing))
    .execute();
}

/** @param place A SQLite file's path, or a PostgreSQL URL. */
export async function openSqlStore(place: string): Promise<Store> {
  const isUrl = /^postgres(ql)?:\/\//.test(place);
  const db = await openDatabase<Tables>(
    isUrl ? { url: place } : { file: place, prefersLog: true },
    MIGRATIONS,
    'tinguin',
  );
  const findRequest = (
    column: 'id' | 'link_hash',
    value: string,
  ): Promise<RequestRecord | undefined> =>
    db
      .selectFrom('tinguin_requests')
      .select(['id', 'link_hash as linkHash', 'delete_at as deleteAt', 'data'])
      .where(column, '=', value)
      .executeTakeFirst();

  return {
    getAccount: (account) =>
      db
        .selectFrom('tinguin_accounts')
        .selectAll()
        .where('account', '=', account)
        .executeTakeFirst(),
    getRequest: (id) => findRequest('id', id),
    getRequestByLink: (linkHash) => findRequest('link_hash', linkHash),
    commit: (account, request) =>
      db.transaction().execute(async (transaction) => {
        const isWritten = await putAccount(transaction, account);
        if (isWritten && request) await putRequest(transaction, request);
        return isWritten;
      }),
    async deleteRequests(time) {
      await db.deleteFrom('tinguin_requests').where('delete_at', '<', time).execute();
    },
    close: () => db.destroy(),
  };
}
