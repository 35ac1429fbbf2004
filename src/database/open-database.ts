import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { Kysely, Migrator, PostgresDialect, sql, SqliteDialect, type Migration } from 'kysely';
import { messageOf } from '../protocol/errors.ts';

/** A SQLite file, or a PostgreSQL server. */
type Place = { file: string } | { url: string };

async function sqlite(file: string): Promise<SqliteDialect> {
  const { default: Libsql } = await import('libsql');
  mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  const database = new Libsql(file);
  // A commit is on the disk before it is acknowledged.
  database.exec('PRAGMA busy_timeout = 20000; PRAGMA synchronous = EXTRA');
  return new SqliteDialect({ database });
}

async function postgres(connectionString: string): Promise<PostgresDialect> {
  const { default: pg } = await import('pg');
  const pool = new pg.Pool({ connectionString, connectionTimeoutMillis: 20_000 });
  // An idle connection that breaks is replaced; it must not end the process.
  pool.on('error', (error) => console.error(`A database connection broke: ${error.message}`));
  pool.on('connect', (client) => client.on('error', () => undefined));
  return new PostgresDialect({ pool });
}

/** Opens a database, and runs the migrations that it has not had yet. */
export async function openDatabase<Tables>(
  place: Place,
  migrations: Record<string, Migration>,
): Promise<Kysely<Tables>> {
  const isSqlite = 'file' in place;
  const db = new Kysely<Tables>({
    dialect: await (isSqlite ? sqlite(place.file) : postgres(place.url)),
  });
  const provider = { getMigrations: () => Promise.resolve(migrations) };
  try {
    // Kysely takes a lock and a transaction for PostgreSQL only. SQLite has one connection here.
    if (isSqlite) await sql`begin immediate`.execute(db);
    const { error } = await new Migrator({ db, provider }).migrateToLatest();
    if (error) throw error as Error;
    if (isSqlite) await sql`commit`.execute(db);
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
