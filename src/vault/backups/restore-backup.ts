import { transact, type Transaction } from '../../archive/transact.ts';
import type { Data } from '../../primitives/data.ts';
import { systemRandom } from '../../primitives/random.ts';
import { fromBase64url, toBase64url } from '../../protocol/bytes.ts';
import { OPTIONS_ID } from '../../protocol/options-id.ts';
import { FORMER_MASTER_KEYS } from '../keys/caller-data.ts';
import { keySchema } from '../keys/key-info.ts';
import { KEY_RECORDS, SERIAL_RECORD } from '../keys/key-store.ts';
import {
  FIRST_USER,
  FORMAT,
  readHeader,
  readHeaderUnlessDamaged,
  writeHeader,
  type VaultHeader,
} from '../records/header.ts';
import { listRecords } from '../records/list-records.ts';
import { getUnlessDamaged, userRecords } from '../records/user-records.ts';
import { ROOTS_RECORD, rootsSchema } from '../roots/roots.ts';
import { vaultExists } from '../unlocking/create-keyring.ts';
import { importMasterKey } from '../unlocking/keyring.ts';
import { wrapMasterKey } from '../unlocking/master-key.ts';
import { checkSoleUser, vaultRecordIds } from '../unlocking/settings.ts';
import type { Vault } from '../vault.ts';
import { readBackupFile, type Backup } from './backup-file.ts';
import { noteBackup } from './backup-state.ts';
import { mergeBackup, type Restored } from './merge.ts';
import { opensAnyRecord, reopen } from './reopen.ts';

async function restoreOptions(transaction: Transaction, { options }: Backup): Promise<void> {
  if (options && (await transaction.get(OPTIONS_ID)) === undefined)
    transaction.set(OPTIONS_ID, options);
}

function restoreInto(vault: Vault, backup: Backup): Promise<Restored> {
  const { userId, masterRoot } = vault.keyring();
  return vault.withRecords(async (records, header, transaction) => {
    // The list below is read outside the transaction. Every new key changes the serial record, so
    // reading that makes the transaction start again if a key is added meanwhile.
    await records.has(SERIAL_RECORD);
    const { items: keys } = await listRecords(vault, KEY_RECORDS, keySchema);
    if (backup.userId !== userId)
      await records.set(FORMER_MASTER_KEYS + backup.userId, { key: backup.masterKey });
    await restoreOptions(transaction, backup);
    const takesRoots =
      (await records.has(ROOTS_RECORD)) &&
      !(await getUnlessDamaged(records, ROOTS_RECORD, rootsSchema));
    return mergeBackup({ records, header, userId, masterRoot, takesRoots, keys }, backup);
  });
}

async function restoreAnew(
  vault: Vault,
  backup: Backup,
  password: string,
  replace: boolean,
): Promise<Restored> {
  const { userId, mark, idleMinutes, passkeys } = backup;
  const masterBytes = (): Uint8Array<ArrayBuffer> => fromBase64url(backup.masterKey);
  const user = {
    ...FIRST_USER,
    id: userId,
    idleMinutes,
    passkeys,
    ...(await wrapMasterKey(userId, masterBytes(), password)),
  };
  const header: VaultHeader = {
    v: FORMAT,
    mark,
    siteSalt: toBase64url(systemRandom(16)),
    users: [user],
  };
  const { masterKey, masterRoot } = await importMasterKey(userId, masterBytes());

  const restored = await transact(vault.archive, async (transaction) => {
    const old = await (replace ? readHeaderUnlessDamaged : readHeader)(transaction);
    if (old && !replace) throw vaultExists();
    await checkSoleUser(transaction);
    for (const id of await vaultRecordIds(vault)) transaction.set(id, undefined);
    writeHeader(transaction, header);
    await restoreOptions(transaction, backup);
    const records = userRecords(transaction, userId, masterKey);
    const added = await mergeBackup(
      { records, header, userId, masterRoot, takesRoots: true, keys: [] },
      backup,
    );
    await noteBackup(records, masterRoot, backup);
    return added;
  });
  vault.lock();
  await vault.open(userId, masterBytes(), password);
  return restored;
}

/**
 * With no vault, the backup becomes the vault, under the backup's password. An unlocked vault merges
 * it. Either way it is one write: all of it, or nothing. Records that its master key opens are never deleted.
 *
 * @param options.replace For a vault that cannot be unlocked: the backup takes its place.
 */
export async function restoreBackup(
  vault: Vault,
  file: Data,
  password: string,
  { replace = false } = {},
): Promise<Restored> {
  const isMerge = !replace && (await readHeaderUnlessDamaged(vault.archive)) !== undefined;
  if (isMerge) {
    await vault.refresh();
    vault.authorize('restoreBackup');
  }
  const backup = await readBackupFile(file, password);
  // The header may be gone while records that are newer than the backup are still here.
  const isOwn = !isMerge && (await opensAnyRecord(vault, backup));
  if (isOwn) await reopen(vault, backup, password);
  const restored = await (isMerge || isOwn
    ? restoreInto(vault, backup)
    : restoreAnew(vault, backup, password, replace));
  await vault.changed();
  return restored;
}
