import { randomBytes } from 'node:crypto';
import { mkdirSync } from 'node:fs';
import { test } from '@playwright/test';
import { importJWK, jwtVerify } from 'jose';
import Libsql from 'libsql';
import pg from 'pg';
import { createConfirmations } from '../dist/lib/server.js';
import { createTestPerson } from '../dist/lib/testing.js';
import { inTurns, report } from './support/measure.ts';

const [origin, tinguinUrl] = ['https://shop.example', 'https://tinguin.example'];
const PAYMENT = {
  type: 'payment',
  payee: { name: 'Example Books' },
  amount: { value: '42.50', currency: 'EUR' },
};
const random = () => randomBytes(32).toString('base64url');

async function emptyDatabase(kind, name) {
  if (kind === 'SQLite') {
    mkdirSync(test.info().outputDir, { recursive: true });
    return test.info().outputPath(name);
  }
  const client = new pg.Client(process.env.TINGUIN_POSTGRES);
  await client.connect();
  await client.query(`create database ${name}`);
  await client.end();
  return new URL(name, process.env.TINGUIN_POSTGRES).href;
}

async function connect(kind, database) {
  if (kind === 'SQLite') {
    const db = new Libsql(database);
    db.exec('pragma synchronous = extra');
    return { run: async (sql) => db.exec(sql), close: () => db.close() };
  }
  const client = new pg.Client(database);
  await client.connect();
  return { run: (sql) => client.query(sql), close: () => client.end() };
}

/** A shop that has accepted `count` receipts of a usual size, from a tenth as many accounts. */
async function shopWith(kind, count) {
  const database = await emptyDatabase(kind, `bench_${count}`);
  const shop = await createConfirmations({ origin, tinguinUrl, database });
  const bare = await connect(kind, database);
  const rows = (n) =>
    `with recursive n(i) as (select 1 union all select i + 1 from n where i < ${n})`;
  const id = kind === 'SQLite' ? 'hex(randomblob(21))' : 'md5(random()::text)';
  await bare.run(
    `${rows(count)} insert into tinguin_requests select ${id}, ${id}, null, '${'x'.repeat(1500)}' from n`,
  );
  await bare.run(
    `${rows(count / 10)} insert into tinguin_accounts select ${id}, 1, '${'x'.repeat(300)}' from n`,
  );
  await bare.run(kind === 'SQLite' ? 'pragma wal_checkpoint(truncate)' : 'checkpoint');
  return { shop, bare };
}

async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

for (const kind of ['SQLite', 'PostgreSQL']) {
  test(`ask and accept on ${kind}`, async () => {
    test.skip(
      kind === 'PostgreSQL' && !process.env.TINGUIN_POSTGRES,
      'TINGUIN_POSTGRES is not set',
    );
    const person = await createTestPerson({ tinguinUrl });
    const [small, large] = [await shopWith(kind, 1000), await shopWith(kind, 1_000_000)];
    const insert = (id) =>
      small.bare.run(
        `insert into tinguin_requests values ('${id}', '${random()}', 1e13, '${'x'.repeat(400)}')`,
      );
    const asking =
      ({ shop }) =>
      () =>
        timed(() => shop.ask(random(), PAYMENT));

    async function signed({ shop }) {
      const account = random();
      const { id, request } = await shop.ask(account, PAYMENT);
      return { account, id, receipt: await person.approve(request, { origin }) };
    }
    const accepting = (which) => async () => {
      const { account, receipt } = await signed(which);
      return timed(() => which.shop.accept(account, receipt));
    };
    async function bareAccept() {
      const { id, receipt } = await signed(small);
      return timed(async () => {
        await small.bare.run(`select data from tinguin_requests where id = '${id}'`);
        await jwtVerify(receipt, ({ jwk }) => importJWK(jwk, 'ES256'));
        await small.bare.run(
          `update tinguin_requests set delete_at = null, data = '${receipt}' where id = '${id}'`,
        );
      });
    }

    for (const [call, measurements, peer] of [
      [
        'ask',
        [asking(small), asking(large), () => timed(() => insert(random()))],
        'one bare insert',
      ],
      [
        'accept',
        [accepting(small), accepting(large), bareAccept],
        'a bare select, signature check and update',
      ],
    ]) {
      const [thousand, million, bare] = await inTurns(500, measurements, 50);
      report(`${call} on ${kind}, beside ${peer}`, [thousand, bare], 'ms', 'no target');
      report(
        `${call} on ${kind} with a million receipts, beside a thousand`,
        [million, thousand],
        'ms',
        'at most 1.3',
      );
    }
    for (const { shop, bare } of [small, large]) await Promise.all([shop.close(), bare.close()]);
  });
}
