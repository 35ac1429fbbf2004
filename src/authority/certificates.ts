import { sql } from 'kysely';
import type { Issued, Wish } from '../certificates/ca-messages.ts';
import { commonName, fold, matches, type PartialCertificate } from '../certificates/search.ts';
import { readCertificates } from '../certificates/x509/certificate.ts';
import { makeCertificate, type Reason } from '../certificates/x509/issue.ts';
import { STATUSES } from '../certificates/x509/profile.ts';
import { publicKeyIn } from '../certificates/x509/signatures.ts';
import { fromBase64 } from '../protocol/bytes.ts';
import { TinguinError } from '../protocol/errors.ts';
import { invalidField } from '../protocol/schema.ts';
import { CLOCK_SKEW_MS, DAY_MS, newSerial, readRow, type Authority } from './authority.ts';
import { log, type Database, type Tables } from './database.ts';
import { fieldsOf, withRegistration, type RegistrationRow } from './registrations.ts';
import { subjectOf } from './templates.ts';

export type CertificateRow = Tables['certificates'];

const USUAL_DAYS = 365;
const MAX_FOUND = 100;

/** Each certificate with the chain above it: what another authority issued to this one, or else its own. */
export async function withChain(
  { db, certificate }: Authority,
  rows: CertificateRow[],
): Promise<Issued[]> {
  const chain = (await readRow(db))?.chain || certificate.pem;
  return rows.map(({ pem, revoked_at }) => ({
    pem: pem + chain,
    revokedAt: revoked_at ?? undefined,
  }));
}

export function findCertificate(db: Database, serial: string): Promise<CertificateRow | undefined> {
  return db.selectFrom('certificates').selectAll().where('serial', '=', serial).executeTakeFirst();
}

export function certificatesOf(db: Database, registration: string): Promise<CertificateRow[]> {
  return db
    .selectFrom('certificates')
    .selectAll()
    .where('registration', '=', registration)
    .orderBy('issued_at')
    .execute();
}

export const isWithinPolicy = ({ policy }: Authority, notAfter: string | undefined): boolean =>
  notAfter === undefined || Date.parse(notAfter) <= Date.now() + policy.maxDays * DAY_MS;

export function validityOf(
  { policy, certificate }: Authority,
  wish: Wish,
): { notBefore: Date; notAfter: Date } {
  const earliest = Math.max(Date.now() - CLOCK_SKEW_MS, Date.parse(certificate.notBefore));
  const start = Math.max(earliest, wish.notBefore ? Date.parse(wish.notBefore) : 0);
  const last = Date.parse(certificate.notAfter);
  const end = wish.notAfter
    ? Date.parse(wish.notAfter)
    : Math.min(last, Date.now() + Math.min(USUAL_DAYS, policy.maxDays) * DAY_MS);
  if (end <= Math.max(start, Date.now()))
    throw invalidField('notAfter', 'must be in the future, and after notBefore');
  if (end > last)
    throw invalidField('notAfter', `is after the authority's own end, ${certificate.notAfter}`);
  return { notBefore: new Date(start), notAfter: new Date(end) };
}

/** Signs and records. The caller holds the registration, from which alone the names come. */
export async function sign(
  held: Authority,
  row: RegistrationRow,
  slot: string,
  wish: Wish,
  actor: 'policy' | 'operator',
): Promise<CertificateRow> {
  const best = row.status ?? 'point-and-click';
  const { scope = 'signature', type = 'hybrid', status = best } = wish;
  const [fields, spki = new Uint8Array()] = [fieldsOf(row), fromBase64(row.spki)];
  if (STATUSES.indexOf(status) > STATUSES.indexOf(best))
    throw invalidField('status', `can be at most ${best} for this registration`);
  if (scope === 'encryption' && (await publicKeyIn(spki))?.kty === 'OKP')
    throw invalidField('scope', 'cannot be encryption for an Ed25519 key');

  const pem = await makeCertificate(held, {
    serialNo: newSerial(),
    subject: subjectOf(row.kind, row.serial, fields, type),
    origin: fields.origin,
    spki,
    ...validityOf(held, wish),
    ...(row.kind === 'authority' ? { scope: 'authority' } : { scope, type, status }),
  });
  const [{ serialNo, userDN, keyId }] = await readCertificates(pem);
  const names = { user_dn: fold(userDN), user_name: fold(commonName(userDN)), key_id: fold(keyId) };
  const made = {
    serial: serialNo,
    registration: row.serial,
    slot,
    pem,
    ...names,
    scope,
    type,
    status,
    issued_at: new Date().toISOString(),
    revoked_at: null,
    reason: null,
  };
  await held.db.insertInto('certificates').values(made).execute();
  await log(held.db, actor, 'issued', serialNo, userDN);
  return made;
}

export function checkApproved({ state, note }: RegistrationRow): void {
  if (state === 'approved') return;
  const code = state === 'rejected' || state === 'revoked' ? state : 'invalid-state';
  throw new TinguinError(code, `The registration is ${state}. ${note ?? ''}`.trim());
}

/**
 * Limits a new certificate to the latest expiry already granted. Otherwise, asking for another type
 * of certificate would get round the operator's approval of renewals.
 */
async function withinGranted(
  held: Authority,
  earlier: CertificateRow[],
  wish: Wish,
): Promise<Wish> {
  const live = await Promise.all(
    earlier.filter(({ revoked_at }) => !revoked_at).map(({ pem }) => readCertificates(pem)),
  );
  const granted = Math.max(0, ...live.map(([{ notAfter }]) => Date.parse(notAfter)));
  if (granted <= Date.now())
    throw new TinguinError(
      'rejected',
      'No certificate of this registration is valid. Ask for a renewal.',
    );
  return {
    ...wish,
    notAfter: new Date(Math.min(granted, validityOf(held, wish).notAfter.getTime())).toISOString(),
  };
}

export async function issue(
  authority: Authority,
  serial: string,
  wish: Wish,
  actor: 'policy' | 'operator' = 'policy',
): Promise<Issued> {
  if (actor === 'policy' && !isWithinPolicy(authority, wish.notAfter)) {
    const message = `A certificate lasts at most ${authority.policy.maxDays} days. Choose an earlier end.`;
    throw new TinguinError('invalid-request', message);
  }
  const row = await withRegistration(authority, serial, async (held, registration) => {
    checkApproved(registration);
    const slot = `${wish.scope ?? 'signature'}/${wish.type ?? 'hybrid'}`;
    const earlier = await certificatesOf(held.db, serial);
    const known = earlier.find((each) => each.slot === slot);
    if (known) return known;
    const isCapped = !held.policy.autoRenew && earlier.length > 0;
    return sign(
      held,
      registration,
      slot,
      isCapped ? await withinGranted(held, earlier, wish) : wish,
      actor,
    );
  });
  return (await withChain(authority, [row]))[0] as Issued;
}

export async function markRevoked(
  { db }: Authority,
  rows: CertificateRow[],
  reason: Reason,
  actor: 'holder' | 'operator',
): Promise<void> {
  for (const { serial } of rows.filter(({ revoked_at }) => !revoked_at)) {
    await db
      .updateTable('certificates')
      .set({ revoked_at: new Date().toISOString(), reason })
      .where('serial', '=', serial)
      .execute();
    await log(db, actor, 'revoked', serial, reason);
  }
}

/**
 * Revokes a certificate. Unless the reason is `superseded`, it also revokes the registration and
 * its other certificates, so that the key cannot fetch a new one.
 */
export async function revoke(
  authority: Authority,
  serial: string,
  reason: Reason,
  actor: 'holder' | 'operator',
): Promise<string[]> {
  const target = await findCertificate(authority.db, serial.toLowerCase().replaceAll(':', ''));
  if (!target)
    throw new TinguinError('not-found', `No certificate has the serial number ${serial}.`);
  return withRegistration(authority, target.registration, async (held) => {
    const rows = (await certificatesOf(held.db, target.registration)).filter(
      (row) => reason !== 'superseded' || row.serial === target.serial,
    );
    await markRevoked(held, rows, reason, actor);
    if (reason !== 'superseded')
      await held.db
        .updateTable('registrations')
        .set({ state: 'revoked' })
        .where('serial', '=', target.registration)
        .execute();
    return rows.map((row) => row.serial);
  });
}

const COLUMNS = {
  userDN: ['user_dn', 'user_name'],
  keyId: ['key_id'],
  serialNo: ['serial'],
  scope: ['scope'],
  type: ['type'],
  status: ['status'],
} as const;

/** The newest first. */
export async function search(
  { db, certificate }: Authority,
  partial: PartialCertificate,
): Promise<CertificateRow[]> {
  if (!matches({ ...certificate, caDN: certificate.userDN }, { caDN: partial.caDN })) return [];
  let query = db
    .selectFrom('certificates')
    .selectAll()
    .orderBy('issued_at', 'desc')
    .limit(MAX_FOUND);
  for (const [field, columns] of Object.entries(COLUMNS)) {
    const wanted = fold(partial[field as keyof typeof COLUMNS] ?? '');
    if (wanted.includes('\0')) return [];
    const pattern = wanted.replace(/[!%_]/g, '!$&').replace(/\*$/, '%');
    if (wanted)
      query = query.where((builder) =>
        builder.or(
          columns.map((name) => sql<boolean>`${sql.ref(name)} like ${pattern} escape '!'`),
        ),
      );
  }
  return query.execute();
}
