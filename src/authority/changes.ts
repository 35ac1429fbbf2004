import { createHash } from 'node:crypto';
import type { Change, ChangeState, Decision, Wish } from '../certificates/ca-messages.ts';
import { TinguinError } from '../protocol/errors.ts';
import type { Authority } from './authority.ts';
import {
  certificatesOf,
  checkApproved,
  findCertificate,
  isWithinPolicy,
  markRevoked,
  sign,
  validityOf,
  withChain,
  type CertificateRow,
} from './certificates.ts';
import { log, type Database, type Tables } from './database.ts';
import { withRegistration, type RegistrationRow } from './registrations.ts';
import { checkFields } from './templates.ts';

type ChangeRow = Tables['changes'];

const MAX_CERTIFICATES = 100;
const MAX_CHANGES = 20;

function changesOf(db: Database, certificate: string): Promise<ChangeRow[]> {
  return db
    .selectFrom('changes')
    .selectAll()
    .where('certificate', '=', certificate)
    .orderBy('created_at')
    .execute();
}

async function stateOf(
  authority: Authority,
  { id, state, result, note }: ChangeRow,
): Promise<ChangeState> {
  const made = result ? await findCertificate(authority.db, result) : undefined;
  const [issued] = await withChain(authority, made ? [made] : []);
  return { id, state, pem: issued?.pem, note: note ?? undefined };
}

/** New names go into the registration first, and end the certificates with the old ones. */
async function accept(
  held: Authority,
  registration: RegistrationRow,
  old: CertificateRow,
  row: ChangeRow,
  decision?: Decision,
): Promise<ChangeRow> {
  const { notAfter, fields } = JSON.parse(row.change) as Change;
  const wish = { scope: old.scope, type: old.type, status: old.status, notAfter } as Wish;
  let approved = registration;
  if (fields) {
    wish.status = decision?.status ?? 'electronic';
    approved = { ...registration, fields: JSON.stringify(fields), status: wish.status };
    await held.db
      .updateTable('registrations')
      .set(approved)
      .where('serial', '=', approved.serial)
      .execute();
    // Their slots are free for certificates with the new names.
    await held.db
      .updateTable('certificates')
      .set((row) => ({ slot: row.ref('serial') }))
      .where('registration', '=', approved.serial)
      .execute();
    await markRevoked(
      held,
      await certificatesOf(held.db, approved.serial),
      'superseded',
      'operator',
    );
  }
  const made = await sign(
    held,
    approved,
    `change/${row.id}`,
    wish,
    decision ? 'operator' : 'policy',
  );
  return { ...row, state: 'accepted', result: made.serial };
}

async function checkChangeable(
  { db }: Authority,
  registration: RegistrationRow,
  serial: string,
): Promise<CertificateRow> {
  checkApproved(registration);
  const all = await certificatesOf(db, registration.serial);
  const old = all.find((row) => row.serial === serial);
  if (!old || old.revoked_at)
    throw new TinguinError('revoked', 'A revoked certificate cannot be changed.');
  if (all.length >= MAX_CERTIFICATES)
    throw new TinguinError(
      'rejected',
      `A registration has at most ${MAX_CERTIFICATES} certificates. Register anew.`,
    );
  return old;
}

/** @param call What the holder signed. The same call again changes nothing. */
export async function requestChange(
  authority: Authority,
  target: CertificateRow,
  wanted: Change,
  call: Uint8Array,
): Promise<ChangeState> {
  const id = `c${createHash('sha256').update(call).digest('hex').slice(0, 20)}`;
  const row = await withRegistration(authority, target.registration, async (held, registration) => {
    const earlier = await changesOf(held.db, target.serial);
    const repeat = earlier.find((each) => each.id === id);
    if (repeat) return repeat;
    const old = await checkChangeable(held, registration, target.serial);
    if (earlier.some(({ state }) => state === 'on-hold'))
      throw new TinguinError('invalid-state', 'A change to this certificate is on hold already.');
    if (earlier.length >= MAX_CHANGES)
      throw new TinguinError('rejected', `A certificate has at most ${MAX_CHANGES} changes.`);
    validityOf(held, wanted);

    const fields = wanted.fields && checkFields(registration.kind, wanted.fields);
    const change = {
      notAfter: wanted.notAfter,
      fields: JSON.stringify(fields) === registration.fields ? undefined : fields,
    };
    const asked: ChangeRow = {
      id,
      certificate: old.serial,
      change: JSON.stringify(change),
      state: 'on-hold',
      result: null,
      note: null,
      created_at: new Date().toISOString(),
    };
    const isAutomatic =
      held.policy.autoRenew &&
      !change.fields &&
      registration.kind !== 'authority' &&
      isWithinPolicy(held, change.notAfter);
    const decided = isAutomatic ? await accept(held, registration, old, asked) : asked;
    await held.db.insertInto('changes').values(decided).execute();
    await log(held.db, 'policy', isAutomatic ? 'accepted' : 'put on hold', id, asked.change);
    return decided;
  });
  return stateOf(authority, row);
}

export async function latestChange(authority: Authority, serial: string): Promise<ChangeState> {
  const row = (await changesOf(authority.db, serial)).at(-1);
  if (row) return stateOf(authority, row);
  throw new TinguinError('not-found', 'No change to this certificate was asked for.');
}

export async function decideChange(
  authority: Authority,
  id: string,
  isApproved: boolean,
  decision: Decision,
): Promise<void> {
  const find = (db: Database): Promise<ChangeRow | undefined> =>
    db.selectFrom('changes').selectAll().where('id', '=', id).executeTakeFirst();
  const target = await findCertificate(authority.db, (await find(authority.db))?.certificate ?? '');
  if (!target) throw new TinguinError('not-found', `There is no change ${id}.`);
  await withRegistration(authority, target.registration, async (held, registration) => {
    const row = (await find(held.db)) as ChangeRow;
    if (row.state !== 'on-hold')
      throw new TinguinError('invalid-state', `Change ${id} is ${row.state}, not on hold.`);
    const decided: ChangeRow = isApproved
      ? await accept(
          held,
          registration,
          await checkChangeable(held, registration, target.serial),
          row,
          decision,
        )
      : { ...row, state: 'rejected' };
    await held.db
      .updateTable('changes')
      .set({ ...decided, note: decision.note ?? null })
      .where('id', '=', id)
      .execute();
    await log(held.db, 'operator', decided.state, id, decision.note);
  });
}
