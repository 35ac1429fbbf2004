import type { Archive } from '../../archive/archive.ts';
import { transact } from '../../archive/transact.ts';
import { passwordMatcher } from '../../primitives/argon2/password-key.ts';
import { createRandomSource, systemRandom } from '../../primitives/random.ts';
import { toBase64url, utf8 } from '../../protocol/bytes.ts';
import { toHex } from '../../protocol/encodings.ts';
import { TinguinError } from '../../protocol/errors.ts';
import { FIRST_USER, FORMAT, HEADER_ID, writeHeader, type VaultHeader } from '../records/header.ts';
import { userRecords } from '../records/user-records.ts';
import { importMasterKey, storeNextSeed, type Keyring } from './keyring.ts';
import { sealMasterKey } from './master-key.ts';
import { checkSetUp, type VaultSetUp } from './set-up.ts';

export const newUserId = (): string => toHex(systemRandom(6));

export function vaultExists(): TinguinError {
  return new TinguinError('vault-exists', 'Another window has just made your vault.');
}

/** Makes the vault and its master key. It never replaces one. */
export async function createKeyring(
  archive: Archive,
  setUp: VaultSetUp,
  signal?: AbortSignal,
): Promise<Keyring> {
  checkSetUp(setUp);
  const random = await createRandomSource(utf8(setUp.seed));
  const userId = newUserId();
  const masterBytes = await random(32);
  const header: VaultHeader = {
    v: FORMAT,
    mark: { phrase: setUp.mark.phrase.trim(), colour: setUp.mark.colour },
    siteSalt: toBase64url(await random(16)),
    users: [
      {
        ...FIRST_USER,
        id: userId,
        ...(await sealMasterKey(userId, masterBytes, setUp.password, signal)),
      },
    ],
  };
  const keys = await importMasterKey(userId, masterBytes);

  await transact(archive, async (transaction) => {
    if ((await transaction.get(HEADER_ID)) !== undefined) throw vaultExists();
    writeHeader(transaction, header);
    await storeNextSeed(userRecords(transaction, userId, keys.masterKey), random);
  });
  return { ...keys, random, isPassword: await passwordMatcher(setUp.password) };
}
