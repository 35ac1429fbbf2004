import * as v from 'valibot';
import type { Archive } from '../../archive/archive.ts';
import { transact, type Transaction } from '../../archive/transact.ts';
import { passwordMatcher } from '../../primitives/argon2/password-key.ts';
import { importHkdfSecret } from '../../primitives/hkdf.ts';
import { createRandomSource, systemRandom, type RandomSource } from '../../primitives/random.ts';
import { importAesKey } from '../../primitives/wrap.ts';
import { fromBase64url, toBase64url, type Bytes } from '../../protocol/bytes.ts';
import { problem } from '../../protocol/language/problems.ts';
import {
  readHeader,
  writeHeader,
  type VaultHeader,
  type VaultUser,
  userIn,
} from '../records/header.ts';
import { userRecords, type UserRecords } from '../records/user-records.ts';
import { rootOfMasterKey } from '../roots/derive.ts';

/** The keys of an unlocked vault. They exist in memory only. */
export interface Keyring {
  userId: string;
  masterKey: CryptoKey;
  /** The root that follows from the master key. */
  masterRoot: CryptoKey;
  random: RandomSource;
  /** Recognises the password without running Argon2id. Absent if a passkey unlocked the vault. */
  isPassword?: (text: string) => Promise<boolean>;
}

export const SEED_RECORD = 'seed';
const seedSchema = v.object({ seed: v.string() });

export async function storeNextSeed(records: UserRecords, random: RandomSource): Promise<void> {
  await records.set(SEED_RECORD, { seed: toBase64url(await random(32)) });
}

export const sameName = (a: string, b: string): boolean =>
  a.trim().normalize('NFKC').toLowerCase() === b.trim().normalize('NFKC').toLowerCase();

/** With one user, no name is needed. */
export function userNamed(header: VaultHeader | undefined, name: string | undefined): VaultUser {
  if (!header || (name === undefined && header.users.length === 1)) return userIn(header);
  const user = header.users.find((each) => sameName(each.name, name ?? ''));
  if (user) return user;
  throw name === undefined
    ? problem('no-user', 'This vault has several users. Say who you are.')
    : problem('no-user', 'There is no user of that name.');
}

export type RecordWork<T> = (
  records: UserRecords,
  header: VaultHeader,
  transaction: Transaction,
) => Promise<T>;

/** Reads and writes a user's records, all or nothing, and only while that user still exists. */
export function withRecords<T>(
  archive: Archive,
  { userId, masterKey }: Pick<Keyring, 'userId' | 'masterKey'>,
  work: RecordWork<T>,
): Promise<T> {
  return transact(archive, async (transaction) => {
    const header = await readHeader(transaction);
    userIn(header, userId);
    return work(userRecords(transaction, userId, masterKey), header as VaultHeader, transaction);
  });
}

/** Makes the keys that cannot be exported, and wipes the bytes. */
export async function importMasterKey(
  userId: string,
  masterBytes: Bytes,
): Promise<Pick<Keyring, 'userId' | 'masterKey' | 'masterRoot'>> {
  const root = await rootOfMasterKey(masterBytes);
  const masterRoot = await importHkdfSecret(root);
  root.fill(0);
  return { userId, masterRoot, masterKey: await importAesKey(masterBytes) };
}

/** Takes up a master key that has been opened, and leaves a fresh seed for the next start. */
export async function openKeyring(
  archive: Archive,
  userId: string,
  masterBytes: Bytes,
  password?: string,
): Promise<Keyring> {
  const keys = await importMasterKey(userId, masterBytes);

  await withRecords(archive, keys, async (records, header, transaction) => {
    const user = userIn(header, userId);
    if (!user.hasOldSalt) return;
    await (
      await import('../sites/rename-sites.ts')
    ).renameSiteRecords(archive, records, header, userId);
    delete user.hasOldSalt;
    writeHeader(transaction, header);
  });

  // The seed only adds to the system's randomness, so neither a damaged one nor a full disk may
  // keep a person from their keys.
  const seed = await withRecords(archive, keys, (records) => records.get(SEED_RECORD, seedSchema))
    .then((record) => record && fromBase64url(record.seed))
    .catch(() => undefined);
  const random = await createRandomSource(seed ?? systemRandom(32));
  await withRecords(archive, keys, (records) => storeNextSeed(records, random)).catch(
    () => undefined,
  );
  const isPassword = password === undefined ? undefined : await passwordMatcher(password);
  return { ...keys, random, isPassword };
}
