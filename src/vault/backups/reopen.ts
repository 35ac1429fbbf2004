import * as v from 'valibot';
import { transact, type Transaction } from '../../archive/transact.ts';
import type { Data } from '../../primitives/data.ts';
import { systemRandom } from '../../primitives/random.ts';
import { importAesKey } from '../../primitives/wrap.ts';
import { fromBase64url, toBase64url } from '../../protocol/bytes.ts';
import { problem } from '../../protocol/language/problems.ts';
import {
  FIRST_USER,
  FORMAT,
  HEADER_ID,
  readHeaderUnlessDamaged,
  recordId,
  remainsOf,
  writeHeader,
  type VaultHeader,
  type VaultUser,
} from '../records/header.ts';
import {
  getUnlessDamaged,
  openRecord,
  userRecords,
  type UserRecords,
} from '../records/user-records.ts';
import { ROOTS_RECORD, rootsSchema } from '../roots/roots.ts';
import { renameSiteRecords } from '../sites/rename-sites.ts';
import { sameName } from '../unlocking/keyring.ts';
import { attemptsId, wrapMasterKey } from '../unlocking/master-key.ts';
import { checkSoleUser } from '../unlocking/settings.ts';
import { checkAllowed } from '../users/service-calls.ts';
import type { Vault } from '../vault.ts';
import { readBackupFile, type Backup } from './backup-file.ts';

/**
 * Whether the backup's master key decrypts any of its user's records here. All are tried, since
 * some may be damaged.
 */
export async function opensAnyRecord(
  { archive }: Vault,
  { userId, masterKey }: Backup,
): Promise<boolean> {
  const key = await importAesKey(fromBase64url(masterKey));
  for (const record of await archive.list(recordId(userId, ''))) {
    if (await openRecord(key, record, v.object({})).catch(() => false)) return true;
  }
  return false;
}

async function headerOrRemains(transaction: Transaction, backup: Backup): Promise<VaultHeader> {
  const whole = await readHeaderUnlessDamaged(transaction);
  if (whole) return whole;
  const { mark = backup.mark, siteSalt, users } = remainsOf(await transaction.get(HEADER_ID));
  // A new salt changes the names of site records, and renaming them needs the user's own key. So
  // other users are flagged, and their records are renamed when they next unlock.
  if (!siteSalt) for (const user of users) user.hasOldSalt = user.id !== backup.userId || undefined;
  return { v: FORMAT, mark, siteSalt: siteSalt ?? toBase64url(systemRandom(16)), users };
}

/** Rebuilds a user who is missing from the header, without passkeys removed since the backup. */
async function userAnew(
  { users }: VaultHeader,
  records: UserRecords,
  backup: Backup,
): Promise<VaultUser> {
  const roots = (await getUnlessDamaged(records, ROOTS_RECORD, rootsSchema))?.all ?? [];
  const isTaken = users.some(({ name }) => sameName(name, FIRST_USER.name));
  return {
    id: backup.userId,
    name: isTaken ? `User ${backup.userId.slice(0, 4)}` : FIRST_USER.name,
    role: users.some(({ role }) => role === 'officer') ? 'user' : 'officer',
    denied: [],
    idleMinutes: backup.idleMinutes,
    passkeys: backup.passkeys?.filter(({ id }) =>
      roots.some((root) => root.passkey?.id === id && !root.isRetired),
    ),
  };
}

/** Makes the backup's password the user's, and mends the header, in one write. Then it unlocks. */
export async function reopen(vault: Vault, backup: Backup, password: string): Promise<void> {
  const { userId, masterKey } = backup;
  const wrapped = await wrapMasterKey(userId, fromBase64url(masterKey), password);
  const key = await importAesKey(fromBase64url(masterKey));
  await transact(vault.archive, async (transaction) => {
    const header = await headerOrRemains(transaction, backup);
    const records = userRecords(transaction, userId, key);
    const known = header.users.find(({ id }) => id === userId);
    const user = known ?? (await userAnew(header, records, backup));
    checkAllowed(user.denied, ['restoreBackup', 'changeAuthent']);
    if (!known) header.users.push(user);
    Object.assign(user, wrapped);
    await renameSiteRecords(vault.archive, records, header, userId);
    transaction.set(attemptsId(userId), undefined);
    writeHeader(transaction, header);
  });
  // Lock all windows. Their check for a password typed into a site's form knows only the old one.
  vault.lock();
  await vault.open(userId, fromBase64url(masterKey), password);
  await vault.changed();
}

/**
 * Reopens the vault after a forgotten password, a lost passkey or a damaged header. The backup
 * proves who the person is if its master key decrypts their records. The backup's records are not
 * restored, since that would bring back what the person has removed, such as a trusted authority.
 *
 * @throws `vault-exists` for the backup of another vault.
 */
export async function reopenWithBackup(vault: Vault, file: Data, password: string): Promise<void> {
  const backup = await readBackupFile(file, password);
  if (await opensAnyRecord(vault, backup)) return reopen(vault, backup, password);
  await checkSoleUser(vault.archive);
  throw problem('vault-exists', 'This backup does not open the vault that is here.');
}
