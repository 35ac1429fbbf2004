import { expect, test, vi } from 'vitest';
import { connectTo, newDatabase } from '../../test-support/databases.ts';
import { openDatabase } from './open-database.ts';

vi.mock('../protocol/limits.ts', async (original) => ({
  ...(await original()),
  DATABASE_TIMEOUT_SECONDS: 0.2,
}));

test.each([
  ['a writer', 'begin immediate'],
  ['a writer that keeps out readers too', 'begin exclusive'],
  ['a reader, which holds up each commit', 'begin; select * from notes'],
])('after %s has held its lock too long, later writes reach the disk', async (_, hold) => {
  const file = await newDatabase('SQLite');
  const db = await openDatabase(
    { file },
    {
      '001': {
        up: ({ schema }) => schema.createTable('notes').addColumn('text', 'text').execute(),
      },
    },
  );
  const write = (on, text) => on.insertInto('notes').values({ text }).execute();
  const other = await connectTo(file);

  await other.run(hold);
  await expect(write(db, 'lost')).rejects.toThrow('held its lock');
  await expect(
    db.transaction().execute((transaction) => write(transaction, 'lost')),
  ).rejects.toThrow('held its lock');
  await db
    .selectFrom('notes')
    .selectAll()
    .execute()
    .catch(() => undefined);
  await other.run('rollback');

  await write(db, 'alone');
  await db.transaction().execute((transaction) => write(transaction, 'together'));
  expect(await other.run('select text from notes')).toEqual([
    { text: 'alone' },
    { text: 'together' },
  ]);
  await db.destroy();
});
