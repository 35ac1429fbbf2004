import * as v from 'valibot';
import { transact, type Transaction } from '../../archive/transact.ts';
import { fromBase64url, toBase64url } from '../../protocol/bytes.ts';
import { OPTIONS_ID } from '../../protocol/options-id.ts';
import { FORMER_MASTER_KEYS } from '../caller-data.ts';
import type { Data } from '../data.ts';
import { FIRST_USER, HEADER_ID, readHeader, recordId, type VaultHeader } from '../header.ts';
import { SEED_RECORD, userIn, vaultExists } from '../keyring.ts';
import { keySchema } from '../keys/key-info.ts';
import { KEY_RECORDS, SERIAL_RECORD } from '../keys/key-store.ts';
import { listRecords } from '../list-records.ts';
import { attemptsId, sealMasterKey } from '../master-key.ts';
import { systemRandom } from '../random.ts';
import { importAesKey } from '../seal.ts';
import { checkSoleUser, vaultRecordIds } from '../settings.ts';
import { openRecord, userRecords } from '../user-records.ts';
import type { Vault } from '../vault.ts';
import { readBackupFile, type Backup } from './backup-file.ts';
import { mergeBackup, type Restored } from './merge.ts';

async function restoreOptions(transaction: Transaction, { options }: Backup): Promise<void> {
  if (options && (await transaction.get(OPTIONS_ID)) === undefined)
    transaction.set(OPTIONS_ID, options);
}

function restoreInto(vault: Vault, backup: Backup): Promise<Restored> {
  const { userId, masterKey } = vault.keyring();
  return transact(vault.archive, async (transaction) => {
    const header = await readHeader(transaction);
    userIn(header, userId);
    const records = userRecords(transaction, userId, masterKey);
    // Every new key changes this record, so having read it, the list below cannot go stale.
    await records.has(SERIAL_RECORD);
    const { items: keys } = await listRecords(vault, KEY_RECORDS, keySchema);
    if (backup.userId !== userId)
      await records.set(FORMER_MASTER_KEYS + backup.userId, { key: backup.masterKey });
    await restoreOptions(transaction, backup);
    return mergeBackup({ records, header: header as VaultHeader, userId, keys }, backup);
  });
}

async function restoreAnew(
  vault: Vault,
  backup: Backup,
  password: string,
  replace: boolean,
): Promise<Restored> {
  const { userId, mark, idleMinutes } = backup;
  const masterBytes = (): Uint8Array<ArrayBuffer> => fromBase64url(backup.masterKey);
  const user = {
    ...FIRST_USER,
    id: userId,
    idleMinutes,
    ...(await sealMasterKey(userId, masterBytes(), password)),
  };
  const header: VaultHeader = {
    v: 1,
    mark,
    siteSalt: toBase64url(systemRandom(16)),
    users: [user],
  };
  const masterKey = await importAesKey(masterBytes());

  const restored = await transact(vault.archive, async (transaction) => {
    const old = await readHeader(transaction);
    if (old && !replace) throw vaultExists();
    checkSoleUser(old);
    for (const id of await vaultRecordIds(vault)) transaction.set(id, undefined);
    transaction.set(HEADER_ID, JSON.stringify(header));
    await restoreOptions(transaction, backup);
    const records = userRecords(transaction, userId, masterKey);
    return mergeBackup({ records, header, userId, keys: [] }, backup);
  });
  vault.lock();
  await vault.open(userId, masterBytes(), password);
  return restored;
}

/**
 * A backup whose master key opens a user's records proves who it is. Its password becomes theirs,
 * and nothing is lost. For any other backup, this does nothing and resolves with false.
 */
async function recoverUser(
  vault: Vault,
  { userId, masterKey }: Backup,
  password: string,
): Promise<boolean> {
  const id = recordId(userId, SEED_RECORD);
  const record: [string, string] = [id, (await vault.archive.get(id)) ?? ''];
  const key = await importAesKey(fromBase64url(masterKey));
  if (!(await openRecord(key, record, v.object({})).catch(() => false))) return false;

  const sealed = await sealMasterKey(userId, fromBase64url(masterKey), password);
  await transact(vault.archive, async (transaction) => {
    const header = await readHeader(transaction);
    Object.assign(userIn(header, userId), sealed);
    transaction.set(HEADER_ID, JSON.stringify(header));
    transaction.set(attemptsId(userId), undefined);
  });
  vault.lock();
  await vault.open(userId, fromBase64url(masterKey), password);
  return true;
}

/**
 * With no vault, the backup becomes the vault, under the backup's password. An unlocked vault merges
 * it. Either way it is one write: all of it, or nothing.
 *
 * @param isForgotten The vault is locked, and its password lost. The backup reopens or replaces it.
 */
export async function restoreBackup(
  vault: Vault,
  file: Data,
  password: string,
  isForgotten = false,
): Promise<Restored> {
  const isAbsent = (await vault.refresh()).status === 'absent';
  if (!isAbsent && !isForgotten) vault.authorize('restoreBackup');
  const backup = await readBackupFile(file, password);
  const isNew = isForgotten ? !(await recoverUser(vault, backup, password)) : isAbsent;
  const restored = await (isNew
    ? restoreAnew(vault, backup, password, isForgotten)
    : restoreInto(vault, backup));
  await vault.changed();
  return restored;
}
