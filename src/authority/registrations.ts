import { randomInt } from 'node:crypto';
import type { CaRegistration, Decision, Template } from '../certificates/ca-messages.ts';
import type { Encoded } from '../certificates/x509/der-files.ts';
import { readRequest } from '../certificates/x509/request.ts';
import { fingerprintOf } from '../primitives/jwk.ts';
import { toBase64 } from '../protocol/encodings.ts';
import { TinguinError } from '../protocol/errors.ts';
import { DAY_MS, type Authority } from './authority.ts';
import { log, type Database, type Tables } from './database.ts';
import { checkFields, templateOf, type Fields } from './templates.ts';

export type RegistrationRow = Tables['registrations'];

const TEMPLATE_DAYS = 30;
const MAX_PENDING = 10_000;

export const fieldsOf = (row: RegistrationRow): Fields => JSON.parse(row.fields) as Fields;

export function registrationOf(row: RegistrationRow): CaRegistration {
  const { serial, kind, state, key_id, status, note, created_at } = row;
  return {
    serialNo: serial,
    kind,
    state: state as CaRegistration['state'],
    fields: fieldsOf(row),
    keyId: key_id,
    status: status ?? undefined,
    note: note ?? undefined,
    createdAt: created_at,
  };
}

export function findRegistration(
  db: Database,
  serial: string,
): Promise<RegistrationRow | undefined> {
  return db.selectFrom('registrations').selectAll().where('serial', '=', serial).executeTakeFirst();
}

/**
 * Runs `work` in a transaction that holds the registration's row. Every decision about it or its
 * certificates passes here, so instances take turns.
 */
export function withRegistration<T>(
  authority: Authority,
  serial: string,
  work: (held: Authority, row: RegistrationRow) => Promise<T>,
): Promise<T> {
  return authority.db.transaction().execute(async (db) => {
    await db.updateTable('registrations').set({ serial }).where('serial', '=', serial).execute();
    const row = await findRegistration(db, serial);
    if (row) return work({ ...authority, db }, row);
    throw new TinguinError('not-found', 'There is no such registration, or its form is too old.');
  });
}

/** Serial numbers are random, so that no one can fill in another's template. */
export async function newBlank({ db }: Authority, kind: string): Promise<string> {
  const oldest = new Date(Date.now() - TEMPLATE_DAYS * DAY_MS).toISOString();
  await db
    .deleteFrom('registrations')
    .where('state', '=', 'blank')
    .where('created_at', '<', oldest)
    .execute();
  const serial = String(randomInt(1e13, 1e14));
  await db
    .insertInto('registrations')
    .values({
      serial,
      kind,
      state: 'blank',
      fields: '{}',
      spki: '',
      key_id: '',
      created_at: new Date().toISOString(),
    })
    .execute();
  return serial;
}

export async function issueTemplate(
  authority: Authority,
  kind: Template['kind'],
): Promise<Template> {
  return templateOf(kind, await newBlank(authority, kind));
}

async function checkRoom(db: Database): Promise<void> {
  const { count } = await db
    .selectFrom('registrations')
    .select(db.fn.countAll().as('count'))
    .where('state', '=', 'pending')
    .executeTakeFirstOrThrow();
  if (Number(count) >= MAX_PENDING)
    throw new TinguinError('busy', 'Too many registrations wait for the operator.');
}

/** The same form may be sent again, for an answer that was lost. */
export async function register(
  authority: Authority,
  serial: string,
  given: Fields,
  request: Encoded,
): Promise<CaRegistration> {
  const { spki, publicKey } = await readRequest(request);
  const keyId = await fingerprintOf(publicKey);
  return withRegistration(authority, serial, async ({ db, policy }, row) => {
    const fields = JSON.stringify(checkFields(row.kind, given));
    if (row.state !== 'blank') {
      // Anyone could replay a request, so a repeat is always answered as `pending`.
      if (row.key_id === keyId && row.fields === fields)
        return registrationOf({ ...row, state: 'pending', status: null, note: null });
      throw new TinguinError('not-allowed', 'This form has been filled in already.');
    }
    await checkRoom(db);
    const isAutomatic = policy.autoApprove.includes(row.kind);
    const filled = {
      fields,
      spki: toBase64(spki),
      key_id: keyId,
      created_at: new Date().toISOString(),
    };
    const next: RegistrationRow = {
      ...row,
      ...filled,
      state: isAutomatic ? 'approved' : 'pending',
      status: isAutomatic ? 'point-and-click' : null,
    };
    await db.updateTable('registrations').set(next).where('serial', '=', serial).execute();
    await log(db, 'holder', 'registered', serial, fields);
    if (isAutomatic) await log(db, 'policy', 'approved', serial);
    return registrationOf(next);
  });
}

export function decideRegistration(
  authority: Authority,
  serial: string,
  isApproved: boolean,
  { status = 'electronic', note }: Decision,
): Promise<CaRegistration> {
  return withRegistration(authority, serial, async ({ db }, row) => {
    if (row.state !== 'pending')
      throw new TinguinError(
        'invalid-state',
        `Registration ${serial} is ${row.state}, not pending.`,
      );
    const next: RegistrationRow = {
      ...row,
      state: isApproved ? 'approved' : 'rejected',
      status: isApproved ? status : null,
      note: note ?? null,
    };
    await db.updateTable('registrations').set(next).where('serial', '=', serial).execute();
    await log(db, 'operator', next.state, serial, note);
    return registrationOf(next);
  });
}
