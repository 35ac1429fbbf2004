import { fork, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { connectTo, DATABASES, newDatabase } from '../../test-support/databases.ts';
import {
  codeOf,
  newPerson,
  newShop,
  origin,
  PAYMENT,
  tinguinUrl,
} from '../../test-support/shop.ts';
import { storeTests } from '../testing/index.ts';
import { openSqlStore } from './sql-store.ts';

vi.mock('../protocol/limits.ts', async (original) => ({
  ...(await original()),
  DATABASE_TIMEOUT_SECONDS: 2,
}));

async function startProcess(database) {
  const child = fork('test-support/shop-process.js', [
    JSON.stringify({ origin, tinguinUrl, database }),
  ]);
  const ended = once(child, 'exit');
  const kill = () => (child.kill('SIGKILL'), ended);
  onTestFinished(kill);
  const waiting = [];
  child.on('message', ({ number, ...ending }) => waiting[number](ending));
  await new Promise((resolve) => waiting.push(resolve));
  return {
    kill,
    call: (call, ...args) =>
      new Promise((resolve) => child.send({ number: waiting.push(resolve) - 1, call, args })),
  };
}

describe.each(DATABASES)('on %s', (kind) => {
  test("the store passes the tests for every store, beside a site's own tables", async () => {
    const database = await newDatabase(kind);
    const own = await connectTo(database);
    await own.run(
      'create table accounts (a text); create table requests (a text); create table kysely_migration (a text)',
    );
    await own.close();
    for (const { run } of storeTests(() => openSqlStore(database))) await run();
  });

  test('among several processes, one call wins each race, and what was acknowledged survives kill -9', async () => {
    const database = await newDatabase(kind);
    const processes = await Promise.all([1, 2, 3].map(() => startProcess(database)));
    const [one, two] = processes;
    const person = await newPerson();
    async function signed(account, signer = person) {
      const { id, request } = (await one.call('ask', account, PAYMENT)).value;
      return { id, receipt: await signer.approve(request, { origin }) };
    }

    const { id, receipt } = await signed('ada');
    const endings = await Promise.all(
      Array.from({ length: 50 }, (_, i) => processes[i % 3].call('accept', 'ada', receipt)),
    );
    expect(endings.filter(({ code }) => code !== 'ok')).toEqual(
      Array(49).fill({ code: 'already-accepted', id }),
    );

    const states = new Map([[id, 'accepted']]);
    for (let round = 0; round < 10; round++) {
      const account = `new ${round}`;
      const firsts = [await signed(account), await signed(account, await newPerson())];
      const codes = await Promise.all(
        firsts.map((each, i) => processes[i].call('accept', account, each.receipt)),
      );
      expect(codes.map(({ code }) => code).sort()).toEqual(['key-mismatch', 'ok']);

      const raced = await signed('ada');
      const [accepting, cancelling] = await Promise.all([
        one.call('accept', 'ada', raced.receipt),
        two.call('cancel', raced.id),
      ]);
      expect(accepting.code).toBe(cancelling.value ? 'cancelled' : 'ok');
      states.set(raced.id, cancelling.value ? 'cancelled' : 'accepted');
    }

    const last = await Promise.all(Array.from({ length: 20 }, (_, i) => signed(`last ${i}`)));
    const acknowledge = async (each, i) => (
      await two.call('accept', `last ${i}`, each.receipt),
      states.set(each.id, 'accepted')
    );
    await Promise.race(last.map(acknowledge));
    await Promise.all(processes.map(({ kill }) => kill()));
    const shop = await newShop({ database });
    for (const [each, state] of states) expect((await shop.get(each)).state).toBe(state);

    const verify = spawnSync(
      process.execPath,
      ['dist/lib/cli.js', 'verify', id, '--database', database, '--origin', origin],
      { encoding: 'utf8' },
    );
    expect(verify.stdout).toMatch(/is valid.*42\.50 EUR/s);
  });

  test('a database that is busy gives an error, and what is written after it is on the disk', async () => {
    const database = await newDatabase(kind);
    const [shop, person, other] = [
      await newShop({ database }),
      await newPerson(),
      await connectTo(database),
    ];
    const { id, request } = await shop.ask('ada', PAYMENT);
    const receipt = await person.approve(request, { origin });

    await other.run(
      kind === 'SQLite' ? 'begin immediate' : 'begin; lock tinguin_requests in exclusive mode',
    );
    expect(await codeOf(shop.accept('ada', receipt))).toBe('storage-unavailable');
    await other.run('rollback');
    expect(await shop.listKeys('ada')).toEqual([]);
    await shop.accept('ada', receipt);
    expect(
      await other.run('select id from tinguin_requests where delete_at is null'),
    ).toMatchObject([{ id }]);
    await other.close();
  });
});

test('a database that cannot be opened is named as the cause', async () => {
  await expect(newShop({ database: 'package.json' })).rejects.toMatchObject({
    code: 'storage-unavailable',
    message: expect.stringContaining('not a database'),
  });
});

test('the tests for a store find one that forgets to compare revisions', async () => {
  const store = await openSqlStore(':memory:');
  const careless = {
    ...store,
    close: undefined,
    commit: async (...records) => (await store.commit(...records), true),
  };
  const passed = await Promise.all(
    storeTests(() => careless).map(({ run }) =>
      run().then(
        () => true,
        () => false,
      ),
    ),
  );
  expect(passed.filter((each) => !each)).toHaveLength(2);
});
