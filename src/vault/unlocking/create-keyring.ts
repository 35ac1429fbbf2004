import type { Archive } from '../../archive/archive.ts';
import { transact } from '../../archive/transact.ts';
import { passwordMatcher } from '../../primitives/argon2/password-key.ts';
import { createRandomSource, systemRandom } from '../../primitives/random.ts';
import { toBase64url, utf8, type Bytes } from '../../protocol/bytes.ts';
import { toHex } from '../../protocol/encodings.ts';
import type { TinguinError } from '../../protocol/errors.ts';
import { problem } from '../../protocol/language/problems.ts';
import type { SecurityMark } from '../../protocol/mark.ts';
import { FIRST_USER, HEADER_ID, writeHeader, type VaultUser } from '../records/header.ts';
import { userRecords, type UserRecords } from '../records/user-records.ts';
import { importMasterKey, storeNextSeed, type Keyring } from './keyring.ts';
import { wrapMasterKey } from './master-key.ts';
import { checkSetUp, type VaultSetUp } from './set-up.ts';

export const newUserId = (): string => toHex(systemRandom(6));

export function vaultExists(): TinguinError {
  return problem('vault-exists', 'Another window has just made your vault.');
}

interface NewVault {
  mark: SecurityMark;
  user: Omit<VaultUser, keyof typeof FIRST_USER>;
  /** `storeNewVault` overwrites these bytes with zeros. */
  masterBytes: Bytes;
}

/** Stores the header and the first records in one write. It never replaces a vault. */
export async function storeNewVault(
  archive: Archive,
  { mark, user, masterBytes }: NewVault,
  fill: (records: UserRecords) => Promise<void>,
): ReturnType<typeof importMasterKey> {
  const keys = await importMasterKey(user.id, masterBytes);
  await transact(archive, async (transaction) => {
    if ((await transaction.get(HEADER_ID)) !== undefined) throw vaultExists();
    writeHeader(transaction, {
      mark,
      siteSalt: toBase64url(systemRandom(16)),
      users: [{ ...FIRST_USER, ...user }],
    });
    await fill(userRecords(transaction, user.id, keys.masterKey));
  });
  return keys;
}

/** Makes a vault that a password opens. */
export async function createKeyring(
  archive: Archive,
  setUp: VaultSetUp,
  signal?: AbortSignal,
): Promise<Keyring> {
  checkSetUp(setUp);
  const random = await createRandomSource(utf8(setUp.seed));
  const [id, masterBytes] = [newUserId(), await random(32)];
  const user = { id, ...(await wrapMasterKey(id, masterBytes, setUp.password, signal)) };
  const mark = { phrase: setUp.mark.phrase.trim(), colour: setUp.mark.colour };
  const keys = await storeNewVault(archive, { mark, user, masterBytes }, (records) =>
    storeNextSeed(records, random),
  );
  return { ...keys, random, isPassword: await passwordMatcher(setUp.password) };
}
