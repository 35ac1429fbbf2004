import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import Libsql from 'libsql';
import pg from 'pg';
import { onTestFinished } from 'vitest';

/** A server in which tests may make databases. `.ci/run` starts one. */
export const postgresUrl = process.env.TINGUIN_POSTGRES;

export const DATABASES = ['SQLite', ...(postgresUrl ? ['PostgreSQL'] : [])];

/** The path or URL of an empty database, for this test. */
export async function newDatabase(kind) {
  if (kind === 'SQLite') {
    const folder = mkdtempSync(`${tmpdir()}/tinguin-`);
    onTestFinished(() => rmSync(folder, { recursive: true }));
    return `${folder}/site.sqlite`;
  }
  const name = `test_${randomUUID().replaceAll('-', '')}`;
  const { run, close } = await connectTo(postgresUrl);
  await run(`create database ${name}`);
  await close();
  return new URL(name, postgresUrl).href;
}

/** A connection of the test's own. */
export async function connectTo(place) {
  if (!place.includes('://')) {
    const database = new Libsql(place);
    const run = async (sql) =>
      /^select/.test(sql) ? database.prepare(sql).all() : database.exec(sql);
    return { run, close: () => database.close() };
  }
  const client = new pg.Client(place);
  await client.connect();
  return { run: async (sql) => (await client.query(sql)).rows, close: () => client.end() };
}
