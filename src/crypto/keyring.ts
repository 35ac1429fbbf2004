import * as v from 'valibot';
import type { Archive } from '../archive/archive.ts';
import { transact } from '../archive/transact.ts';
import { fromBase64url, toBase64url, utf8, type Bytes } from '../protocol/bytes.ts';
import { TinguinError } from '../protocol/errors.ts';
import {
  HEADER_ID,
  masterKeyPlace,
  readHeader,
  type VaultHeader,
  type VaultUser,
} from './header.ts';
import { derivePasswordKey, newKdfParameters, passwordMatcher } from './password-key.ts';
import { createRandomSource, systemRandom, type RandomSource } from './random.ts';
import { importAesKey, seal, unseal } from './seal.ts';
import { checkSetUp, passwordProblem, type VaultSetUp } from './set-up.ts';
import { userRecords, type UserRecords } from './user-records.ts';

/** What a password unlocks. It exists in memory only. */
export interface Keyring {
  userId: string;
  masterKey: CryptoKey;
  random: RandomSource;
  /** Knows the password again without Argon2id. */
  isPassword: (text: string) => Promise<boolean>;
}

const SEED_RECORD = 'seed';
const seedSchema = v.object({ seed: v.string() });

async function storeNextSeed(records: UserRecords, random: RandomSource): Promise<void> {
  await records.set(SEED_RECORD, { seed: toBase64url(await random(32)) });
}

export function noVault(): TinguinError {
  return new TinguinError(
    'no-vault',
    'Your vault is no longer in this browser. Reload the window.',
  );
}

/** Reads and writes a user's records, all or nothing, and only while that user still exists. */
export function withRecords<T>(
  archive: Archive,
  { userId, masterKey }: Pick<Keyring, 'userId' | 'masterKey'>,
  work: (records: UserRecords, header: VaultHeader) => Promise<T>,
): Promise<T> {
  return transact(archive, async (transaction) => {
    const header = await readHeader(transaction);
    if (!header?.users.some(({ id }) => id === userId)) throw noVault();
    return work(userRecords(transaction, userId, masterKey), header);
  });
}

/** Makes the vault and its master key. It never replaces one. */
export async function createKeyring(
  archive: Archive,
  setUp: VaultSetUp,
  signal?: AbortSignal,
): Promise<Keyring> {
  checkSetUp(setUp);
  const random = await createRandomSource(utf8(setUp.seed));
  const userId = toBase64url(systemRandom(9));
  const kdf = newKdfParameters();
  const passwordKey = await derivePasswordKey(setUp.password, kdf, signal);
  const masterBytes = await random(32);
  const sealed = await seal(passwordKey, masterKeyPlace(userId), masterBytes);
  const masterKey = await importAesKey(masterBytes);
  const header: VaultHeader = {
    v: 1,
    mark: { phrase: setUp.mark.phrase.trim(), colour: setUp.mark.colour },
    siteSalt: toBase64url(await random(16)),
    users: [{ id: userId, kdf, masterKey: toBase64url(sealed) }],
  };

  await transact(archive, async (transaction) => {
    if ((await transaction.get(HEADER_ID)) !== undefined) {
      throw new TinguinError('vault-exists', 'Another window has just made your vault.');
    }
    transaction.set(HEADER_ID, JSON.stringify(header));
    await storeNextSeed(userRecords(transaction, userId, masterKey), random);
  });
  return { userId, masterKey, random, isPassword: await passwordMatcher(setUp.password) };
}

/** Undefined for a wrong password. */
export async function unsealMasterKey(
  user: VaultUser,
  password: string,
  signal?: AbortSignal,
): Promise<Bytes | undefined> {
  if (passwordProblem(password)) return undefined;
  const passwordKey = await derivePasswordKey(password, user.kdf, signal);
  return unseal(passwordKey, masterKeyPlace(user.id), fromBase64url(user.masterKey));
}

/** Opens the master key with the password, and leaves a fresh seed for the next start. */
export async function openKeyring(
  archive: Archive,
  password: string,
  signal?: AbortSignal,
): Promise<Keyring> {
  const user = (await readHeader(archive))?.users[0];
  if (!user) throw noVault();
  const masterBytes = await unsealMasterKey(user, password, signal);
  if (!masterBytes) throw new TinguinError('wrong-password', 'Wrong password. Try again.');
  const keys = { userId: user.id, masterKey: await importAesKey(masterBytes) };

  // The seed only adds to the system's randomness, so neither a damaged one nor a full disk may
  // keep a person from their keys.
  const seed = await withRecords(archive, keys, (records) => records.get(SEED_RECORD, seedSchema))
    .then((record) => record && fromBase64url(record.seed))
    .catch(() => undefined);
  const random = await createRandomSource(seed ?? systemRandom(32));
  await withRecords(archive, keys, (records) => storeNextSeed(records, random)).catch(
    () => undefined,
  );
  return { ...keys, random, isPassword: await passwordMatcher(password) };
}
