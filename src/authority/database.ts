import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { Kysely, Migrator, PostgresDialect, sql, SqliteDialect, type Generated } from 'kysely';
import type { CaRegistration, ChangeState } from '../certificates/ca-messages.ts';
import type { Reason } from '../certificates/x509/issue.ts';
import type { Status } from '../certificates/x509/profile.ts';
import { messageOf } from '../protocol/errors.ts';
import { migrationsFor } from './migrations.ts';

/** Times are ISO 8601 in UTC, and structures are JSON, so that both databases hold the same text. */
export interface Tables {
  authority: {
    id: number;
    certificate: string;
    chain: string;
    sealed_key: string | null;
    token_hash: string;
  };
  registrations: {
    serial: string;
    kind: string;
    /** `blank` is a template that has not come back. */
    state: 'blank' | CaRegistration['state'];
    fields: string;
    spki: string;
    key_id: string;
    status: Status | null;
    note: string | null;
    created_at: string;
  };
  certificates: {
    serial: string;
    registration: string;
    /** What it was issued for. It is unique in a registration, so that a repeated call issues nothing. */
    slot: string;
    pem: string;
    /** These three are folded, for searching. */
    user_dn: string;
    user_name: string;
    key_id: string;
    scope: string;
    type: string;
    status: string;
    issued_at: string;
    revoked_at: string | null;
    reason: Reason | null;
  };
  changes: {
    id: string;
    certificate: string;
    change: string;
    state: ChangeState['state'];
    result: string | null;
    note: string | null;
    created_at: string;
  };
  log: {
    id: Generated<number>;
    at: string;
    actor: string;
    action: string;
    target: string;
    detail: string;
  };
}

export type Database = Kysely<Tables>;

async function sqlite(folder: string): Promise<SqliteDialect> {
  const { default: Libsql } = await import('libsql');
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const database = new Libsql(join(folder, 'ca.sqlite'));
  // A commit is on the disk before it is acknowledged.
  database.exec('PRAGMA busy_timeout = 20000; PRAGMA synchronous = EXTRA');
  return new SqliteDialect({ database: database });
}

async function postgres(connectionString: string): Promise<PostgresDialect> {
  const { default: pg } = await import('pg');
  const pool = new pg.Pool({ connectionString, connectionTimeoutMillis: 20_000 });
  // An idle connection that breaks is replaced; it must not end the process.
  pool.on('error', (error) => console.error(`A database connection broke: ${error.message}`));
  pool.on('connect', (client) => client.on('error', () => undefined));
  return new PostgresDialect({ pool });
}

/** PostgreSQL if there is a URL, and else SQLite in the folder. It is migrated before it is returned. */
export async function openDatabase(folder: string, url: string | undefined): Promise<Database> {
  const db = new Kysely<Tables>({ dialect: await (url ? postgres(url) : sqlite(folder)) });
  const provider = { getMigrations: () => Promise.resolve(migrationsFor(Boolean(url))) };
  try {
    // Kysely takes a lock and a transaction for PostgreSQL only. SQLite has one connection here.
    if (!url) await sql`begin immediate`.execute(db);
    const { error } = await new Migrator({ db, provider }).migrateToLatest();
    if (error) throw error as Error;
    if (!url) await sql`commit`.execute(db);
  } catch (cause) {
    await db.destroy();
    const isNewer = messageOf(cause).includes('previously executed migration');
    const problem = isNewer
      ? 'it was written by a newer TINGUIN, and was left as it is'
      : messageOf(cause) || 'it does not answer';
    throw new Error(`The database cannot be opened: ${problem}.`, { cause });
  }
  return db;
}

export async function log(
  db: Database,
  actor: 'holder' | 'operator' | 'policy',
  action: string,
  target: string,
  detail = '',
): Promise<void> {
  await db
    .insertInto('log')
    .values({ at: new Date().toISOString(), actor, action, target, detail })
    .execute();
}
