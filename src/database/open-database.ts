import { Kysely, Migrator, sql, type Migration } from 'kysely';
import { messageOf } from '../protocol/errors.ts';
import { postgresDialect } from './postgres.ts';
import { sqliteDialect } from './sqlite.ts';

/** A SQLite file, or a PostgreSQL server. */
type Place = { file: string; prefersLog?: boolean } | { url: string };

/**
 * Opens a database, and runs the migrations that it has not had yet.
 *
 * @param prefix Starts the names of the two tables that record the migrations.
 */
export async function openDatabase<Tables>(
  place: Place,
  migrations: Record<string, Migration>,
  prefix: string = 'kysely',
): Promise<Kysely<Tables>> {
  const isSqlite = 'file' in place;
  const records = {
    migrationTableName: `${prefix}_migration`,
    migrationLockTableName: `${prefix}_migration_lock`,
  };
  let db: Kysely<Tables> | undefined;
  const provider = { getMigrations: () => Promise.resolve(migrations) };
  try {
    const dialect = await (isSqlite
      ? sqliteDialect(place.file, place.prefersLog ?? false)
      : postgresDialect(place.url));
    db = new Kysely<Tables>({ dialect });
    // Kysely takes a lock and a transaction for PostgreSQL only. SQLite has one connection here.
    if (isSqlite) await sql`begin`.execute(db);
    const { error } = await new Migrator({ db, provider, ...records }).migrateToLatest();
    if (error) throw error as Error;
    if (isSqlite) await sql`commit`.execute(db);
  } catch (cause) {
    if (isSqlite && db) await sql`rollback`.execute(db);
    await db?.destroy();
    const isNewer = messageOf(cause).includes('previously executed migration');
    const problem = isNewer
      ? 'it was written by a newer TINGUIN, and was left as it is'
      : messageOf(cause) || 'it does not answer';
    throw new Error(`The database cannot be opened: ${problem}.`, { cause });
  }
  return db;
}
