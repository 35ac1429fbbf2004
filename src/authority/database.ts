import { join } from 'node:path';
import type { Generated, Kysely } from 'kysely';
import type { CaRegistration, ChangeState } from '../certificates/ca-messages.ts';
import type { Reason } from '../certificates/x509/issue.ts';
import type { Status } from '../certificates/x509/profile.ts';
import { openDatabase } from '../database/open-database.ts';
import { migrationsFor } from './migrations.ts';

/** Times are ISO 8601 in UTC, and structures are JSON, so that both databases hold the same text. */
export interface Tables {
  authority: {
    id: number;
    certificate: string;
    chain: string;
    sealed_key: string | null;
    token_hash: string;
    /** These two are the server's settings at its last start, for the operator's commands. */
    crl_url: string | null;
    max_days: number | null;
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
    /** The next three are normalised and in lower case, for searching. */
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

/** PostgreSQL if there is a URL, and else SQLite in the folder. */
export function openAuthorityDatabase(folder: string, url: string | undefined): Promise<Database> {
  return openDatabase(
    url ? { url } : { file: join(folder, 'ca.sqlite') },
    migrationsFor(Boolean(url)),
  );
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
