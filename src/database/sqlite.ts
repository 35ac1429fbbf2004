import { closeSync, existsSync, mkdirSync, openSync } from 'node:fs';
import { dirname } from 'node:path';
import {
  SqliteDialect,
  SqliteDriver,
  type CompiledQuery,
  type DatabaseConnection,
  type Dialect,
  type QueryResult,
} from 'kysely';
import type Libsql from 'libsql';
import { DATABASE_TIMEOUT_SECONDS } from '../protocol/limits.ts';

/** A transaction takes its lock at its first read or write, so this one reads at once. */
const BEGIN_READING = 'begin; select 1 from sqlite_master limit 1';
const BEGIN_WRITING = 'begin immediate';

const isBusy = (error: unknown): boolean =>
  /SQLITE_BUSY|database is locked/.test(
    `${String((error as { code?: string }).code)} ${String(error)}`,
  );

/** Waits for another connection's lock between tries. SQLite's own wait would stop the whole process. */
async function whenFree(attempt: () => void): Promise<void> {
  const deadline = performance.now() + DATABASE_TIMEOUT_SECONDS * 1000;
  for (let pause = 1; ; pause = Math.min(2 * pause, 50)) {
    try {
      attempt();
      return;
    } catch (cause) {
      if (!isBusy(cause)) throw cause;
      if (performance.now() > deadline)
        throw new Error(
          `another connection has held its lock for ${DATABASE_TIMEOUT_SECONDS} seconds`,
          { cause },
        );
    }
    await new Promise((resolve) => setTimeout(resolve, pause * (0.5 + Math.random())));
  }
}

/**
 * libsql does not reset a prepared statement that meets a lock, and while one is unfinished, no later
 * write is committed. So every lock is taken by `exec`, which cleans up, before a statement runs.
 */
class LockingConnection implements DatabaseConnection {
  constructor(
    private readonly database: Libsql.Database,
    private readonly plain: DatabaseConnection,
  ) {}

  async executeQuery<Row>(query: CompiledQuery): Promise<QueryResult<Row>> {
    if (query.sql === 'begin') await this.#begin(BEGIN_WRITING);
    else if (query.sql === 'commit') await this.#commit();
    else if (query.sql === 'rollback') this.#rollBack();
    else return this.database.inTransaction ? this.plain.executeQuery(query) : this.#alone(query);
    return { rows: [] };
  }

  streamQuery(): never {
    throw new Error('Rows are never streamed.');
  }

  async #alone<Row>(query: CompiledQuery): Promise<QueryResult<Row>> {
    await this.#begin(query.query.kind === 'SelectQueryNode' ? BEGIN_READING : BEGIN_WRITING);
    try {
      const result = await this.plain.executeQuery<Row>(query);
      await this.#commit();
      return result;
    } finally {
      this.#rollBack();
    }
  }

  #begin(statement: string): Promise<void> {
    return whenFree(() => {
      try {
        this.database.exec(statement);
      } catch (error) {
        this.#rollBack();
        throw error;
      }
    });
  }

  #commit(): Promise<void> {
    return whenFree(() => void this.database.exec('commit'));
  }

  #rollBack(): void {
    if (this.database.inTransaction) this.database.exec('rollback');
  }
}

/**
 * @param prefersLog Whether a file that is made here gets a write-ahead log, which makes commits
 * quicker. A file that exists may be another program's too, and keeps its mode.
 */
export async function sqliteDialect(file: string, prefersLog: boolean): Promise<Dialect> {
  const { default: Database } = await import('libsql');
  const isNew = file !== ':memory:' && !existsSync(file);
  if (isNew) {
    mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
    closeSync(openSync(file, 'a', 0o600));
  }
  const database = new Database(file);
  database.exec('PRAGMA busy_timeout = 0');
  // A commit is on the disk before it is acknowledged.
  await whenFree(() => void database.exec('PRAGMA synchronous = EXTRA'));
  if (isNew && prefersLog) await whenFree(() => void database.exec('PRAGMA journal_mode = WAL'));

  class Driver extends SqliteDriver {
    #isClosed = false;

    override async acquireConnection(): Promise<DatabaseConnection> {
      const plain = await super.acquireConnection();
      if (!this.#isClosed) return new LockingConnection(database, plain);
      await this.releaseConnection();
      throw new Error('it has been closed');
    }

    /** libsql ends the process if a closed database is used, so this waits for its turn. */
    override async destroy(): Promise<void> {
      await super.acquireConnection();
      this.#isClosed = true;
      await super.destroy();
      await this.releaseConnection();
    }
  }
  return Object.assign(new SqliteDialect({ database }), {
    createDriver: () => new Driver({ database }),
  });
}
