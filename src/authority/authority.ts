import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { readCertificates, type Certificate } from '../certificates/x509/certificate.ts';
import { makeCertificate, type Issuer } from '../certificates/x509/issue.ts';
import { signerFor } from '../certificates/x509/signatures.ts';
import { fingerprintOf } from '../primitives/jwk.ts';
import { createKeyFile, newKey, readKeyFrom, wrapKey, unwrapKey } from './ca-key.ts';
import { log, type Database, type Tables } from './database.ts';

export const DAY_MS = 86_400_000;
/** What is issued is dated back by this, for clocks that run behind. */
export const CLOCK_SKEW_MS = 5 * 60_000;
const OWN_DAYS = 30 * 365;

export interface Policy {
  /** The kinds of registration that need no operator. */
  autoApprove: string[];
  /** Whether a renewal within `maxDays` needs no operator. */
  autoRenew: boolean;
  maxDays: number;
}

export interface Authority extends Issuer {
  db: Database;
  certificate: Certificate;
  policy: Policy;
}

export interface Settings {
  folder: string;
  /** Used at the first start only. */
  name: string;
  passphrase: string | undefined;
  policy: Policy;
}

/** 128 random bits, with no leading zero, which DER would drop. */
export function newSerial(): string {
  const serial = randomBytes(16).toString('hex');
  return serial.startsWith('00') ? newSerial() : serial;
}

const hashOf = (token: string): Buffer => createHash('sha256').update(token).digest();
const newToken = (): string => randomBytes(32).toString('base64url');

export const readRow = (db: Database): Promise<Tables['authority'] | undefined> =>
  db.selectFrom('authority').selectAll().executeTakeFirst();

export async function isOperatorToken(db: Database, token: string): Promise<boolean> {
  const row = await readRow(db);
  return row !== undefined && timingSafeEqual(hashOf(token), Buffer.from(row.token_hash, 'hex'));
}

export async function replaceToken(db: Database): Promise<string> {
  const token = newToken();
  await db
    .updateTable('authority')
    .set({ token_hash: hashOf(token).toString('hex') })
    .execute();
  await log(db, 'operator', 'replaced the token', 'authority');
  return token;
}

/** Notes a server's settings, so that the operator's commands issue the same certificates as it does. */
export async function noteStart({ db, crlUrl, policy }: Authority): Promise<void> {
  await db.updateTable('authority').set({ crl_url: crlUrl, max_days: policy.maxDays }).execute();
}

const keyPath = (folder: string): string => join(folder, 'ca.key');

/** Makes the key and the certificate. Of instances that start at once, one wins and gets the token. */
export async function foundAuthority(
  db: Database,
  { folder, name, passphrase }: Settings,
): Promise<string | undefined> {
  if (await readRow(db)) return undefined;
  if (!passphrase) await createKeyFile(keyPath(folder));
  const jwk = await (passphrase ? newKey() : readKeyFrom(keyPath(folder)));
  const signer = await signerFor(jwk);
  const certificate = await makeCertificate(
    { signer, name: { name } },
    {
      serialNo: newSerial(),
      subject: { name },
      spki: signer.spki,
      scope: 'authority',
      notBefore: new Date(Date.now() - CLOCK_SKEW_MS),
      notAfter: new Date(Date.now() + OWN_DAYS * DAY_MS),
    },
  );
  const token = newToken();
  const wrapped = passphrase ? await wrapKey(jwk, passphrase) : null;
  await db
    .insertInto('authority')
    .values({
      id: 1,
      certificate,
      chain: '',
      sealed_key: wrapped,
      token_hash: hashOf(token).toString('hex'),
    })
    .onConflict((conflict) => conflict.doNothing())
    .execute();
  return (await isOperatorToken(db, token)) ? token : undefined;
}

/** A key that lay in its file moves into the database, encrypted, once there is a passphrase. */
export async function openAuthority(
  db: Database,
  { folder, passphrase, policy }: Settings,
): Promise<Authority> {
  const row = await readRow(db);
  if (!row) throw new Error('There is no authority here yet. Start one with: tinguin ca');
  const jwk = await (row.sealed_key
    ? unwrapKey(row.sealed_key, passphrase)
    : readKeyFrom(keyPath(folder)));
  const [certificate] = await readCertificates(row.certificate);
  if (certificate.keyId !== (await fingerprintOf(jwk)))
    throw new Error(`${keyPath(folder)} is not this authority's key.`);
  if (passphrase && !row.sealed_key) {
    await db
      .updateTable('authority')
      .set({ sealed_key: await wrapKey(jwk, passphrase) })
      .execute();
    rmSync(keyPath(folder), { force: true });
  }
  return { db, certificate, policy, signer: await signerFor(jwk), name: certificate.subject };
}
