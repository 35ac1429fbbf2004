import type { Archive } from '../../archive/archive.ts';
import { transact } from '../../archive/transact.ts';
import { systemRandom } from '../../primitives/random.ts';
import type { Bytes } from '../../protocol/bytes.ts';
import { problem } from '../../protocol/language/problems.ts';
import {
  readHeader,
  writeHeader,
  type VaultHeader,
  type VaultUser,
  userIn,
} from '../records/header.ts';
import { openKeyring, userNamed, type Keyring } from './keyring.ts';
import { openMasterKey, wrapMasterKey } from './master-key.ts';
import { checkNewPassword, samePassword } from './set-up.ts';

export interface Who {
  /** Needed where the vault has several users. */
  user?: string | undefined;
  /** Needed at a user's first log-in, which otherwise fails with `first-password`. */
  newPassword?: string | undefined;
}

/** The master key is made only now, so the officer who knew the first password never had it. */
async function takeOver(archive: Archive, { id }: VaultUser, password: string): Promise<Bytes> {
  const masterBytes = systemRandom(32);
  const wrapped = await wrapMasterKey(id, masterBytes, password);
  await transact(archive, async (transaction) => {
    const header = await readHeader(transaction);
    const user = userIn(header, id);
    if (!user.isNew)
      throw problem('wrong-password', 'Another window has just replaced this password.');
    Object.assign(user, wrapped, { isNew: undefined });
    writeHeader(transaction, header as VaultHeader);
  });
  return masterBytes;
}

export async function logIn(
  archive: Archive,
  password: string,
  { user: name, newPassword }: Who,
  signal?: AbortSignal,
): Promise<Keyring> {
  const header = await readHeader(archive);
  const user = userNamed(header, name);
  const masterBytes = await openMasterKey(archive, user, password, signal);
  if (!user.isNew) return openKeyring(archive, user.id, masterBytes, password);
  if (newPassword === undefined) {
    throw problem('first-password', 'An officer knows this password. Choose one of your own.');
  }
  checkNewPassword(newPassword, header?.mark.phrase);
  if (samePassword(password, newPassword))
    throw problem('invalid-argument', 'Choose a password that the officer does not know.');
  return openKeyring(archive, user.id, await takeOver(archive, user, newPassword), newPassword);
}
