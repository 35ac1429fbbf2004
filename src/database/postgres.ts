import { PostgresDialect, type Dialect, type PostgresPool, type PostgresPoolClient } from 'kysely';
import type { PoolClient } from 'pg';
import { DATABASE_TIMEOUT_SECONDS } from '../protocol/limits.ts';

const TIMEOUT_MS = DATABASE_TIMEOUT_SECONDS * 1000;

/**
 * After a query that got no answer, the connection may still be in the middle of its transaction. It is
 * closed, which rolls that back, so that the next caller cannot commit it.
 */
function closingOnSilence(client: PoolClient): PostgresPoolClient {
  let silence: Error | undefined;
  async function query(sql: string, parameters: unknown[]): Promise<unknown> {
    if (silence) throw silence;
    return client.query(sql, parameters).catch((error: unknown) => {
      // Only the server's own errors have a severity.
      if (!('severity' in Object(error))) silence = error as Error;
      throw error;
    });
  }
  return { query, release: () => client.release(silence) } as PostgresPoolClient;
}

export async function postgresDialect(connectionString: string): Promise<Dialect> {
  const { default: pg } = await import('pg');
  const clients = new pg.Pool({
    connectionString,
    connectionTimeoutMillis: TIMEOUT_MS,
    query_timeout: TIMEOUT_MS,
    allowExitOnIdle: true,
  });
  // An idle connection that breaks is replaced; it must not end the process.
  clients.on('error', (error) => console.error(`A database connection broke: ${error.message}`));
  clients.on('connect', (client) => client.on('error', () => undefined));
  const pool: PostgresPool = {
    connect: async () => closingOnSilence(await clients.connect()),
    end: () => clients.end(),
  };
  return new PostgresDialect({ pool });
}
