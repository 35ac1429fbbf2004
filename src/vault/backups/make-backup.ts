import * as v from 'valibot';
import { toBase64url } from '../../protocol/bytes.ts';
import { OPTIONS_ID } from '../../protocol/options-id.ts';
import type { CryptoKeyInfo } from '../keys/key-info.ts';
import { KEY_RECORDS } from '../keys/key-store.ts';
import { readHeader, type VaultHeader } from '../records/header.ts';
import { listNamedRecords } from '../records/list-records.ts';
import { FILE_KEY_RECORDS } from '../records/record-kinds.ts';
import { getIfWhole, type UserRecords } from '../records/user-records.ts';
import { SITE_RECORDS } from '../sites/site-standing.ts';
import { SEED_RECORD } from '../unlocking/keyring.ts';
import { checkNewPassword } from '../unlocking/set-up.ts';
import type { Vault } from '../vault.ts';
import { writeBackupFile, type Backup } from './backup-file.ts';

/** Which keys are in a backup. It describes this browser, so it is in none itself. */
const STATE_RECORD = 'backup';
const stateSchema = v.object({ at: v.string(), keys: v.array(v.string()) });

/** A key record's name tells it from all others. A site's stays when its key is made anew. */
function keysIn(records: Backup['records']): string[] {
  const site = v.object({ key: v.object({ x: v.string() }) });
  return records.flatMap(([name, value]) => {
    if (name.startsWith(SITE_RECORDS) && v.is(site, value)) return [value.key.x];
    return name.startsWith(KEY_RECORDS) || name.startsWith(FILE_KEY_RECORDS) ? [name] : [];
  });
}

/** Notes the last backup. Older ones do not count: the person may have kept only this one. */
export function noteBackup(
  records: UserRecords,
  { createdAt, records: saved }: Backup,
): Promise<void> {
  return records.set(STATE_RECORD, { at: createdAt, keys: keysIn(saved) });
}

interface MadeBackup {
  file: string;
  /** The names of records that did not open, and so are left out. */
  damaged: string[];
  /** Call it once the file is known to be saved. */
  markSaved: () => Promise<void>;
}

export async function makeBackup(
  vault: Vault,
  password: string,
  backupPassword = password,
): Promise<MadeBackup> {
  vault.authorize('createBackup');
  checkNewPassword(backupPassword, vault.state.getState().mark?.phrase);
  const user = await vault.withMasterKey(password, (masterBytes, { id, idleMinutes }) => ({
    userId: id,
    masterKey: toBase64url(masterBytes),
    idleMinutes,
  }));
  const { items, damaged } = await listNamedRecords(vault, '', v.looseObject({}));
  const backup: Backup = {
    ...user,
    createdAt: new Date().toISOString(),
    mark: ((await readHeader(vault.archive)) as VaultHeader).mark,
    options: await vault.archive.get(OPTIONS_ID),
    records: items.filter(([name]) => name !== SEED_RECORD && name !== STATE_RECORD),
  };
  return {
    file: await writeBackupFile(backup, backupPassword),
    damaged,
    async markSaved() {
      await vault.withRecords((records) => noteBackup(records, backup));
      await vault.changed();
    },
  };
}

/** When the last backup was made, and the keys that are not in it. */
export async function backupState(
  vault: Vault,
): Promise<{ at: string | undefined; unsaved: string[] }> {
  const state = await vault.withRecords((records) =>
    getIfWhole(records, STATE_RECORD, stateSchema),
  );
  const lists = [KEY_RECORDS, FILE_KEY_RECORDS, SITE_RECORDS].map((prefix) =>
    listNamedRecords(vault, prefix, v.looseObject({})),
  );
  const keys = keysIn((await Promise.all(lists)).flatMap(({ items }) => items));
  const saved = new Set(state?.keys);
  return { at: state?.at, unsaved: keys.filter((key) => !saved.has(key)) };
}

export async function isKeyBackedUp(vault: Vault, { id }: CryptoKeyInfo): Promise<boolean> {
  return !(await backupState(vault)).unsaved.includes(KEY_RECORDS + id);
}
