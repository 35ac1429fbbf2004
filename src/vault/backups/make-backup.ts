import * as v from 'valibot';
import { toBase64url } from '../../protocol/bytes.ts';
import { OPTIONS_ID } from '../../protocol/options-id.ts';
import { readHeader, type VaultHeader } from '../records/header.ts';
import { listNamedRecords } from '../records/list-records.ts';
import { SEED_RECORD } from '../unlocking/keyring.ts';
import { checkNewPassword } from '../unlocking/set-up.ts';
import type { Proof, Vault } from '../vault.ts';
import { writeBackupFile, type Backup } from './backup-file.ts';
import { noteBackup, STATE_RECORD } from './backup-state.ts';

interface MadeBackup {
  file: string;
  /** The names of records that did not open, and so are left out. */
  damaged: string[];
  /** Call it once the file is known to be saved. */
  markSaved: () => Promise<void>;
}

export async function makeBackup(
  vault: Vault,
  proof: Proof,
  backupPassword = typeof proof === 'string' ? proof : '',
): Promise<MadeBackup> {
  vault.authorize('createBackup');
  checkNewPassword(backupPassword, vault.state.getState().mark?.phrase);
  const user = await vault.withMasterKey(proof, (masterBytes, { id, idleMinutes, passkeys }) => ({
    userId: id,
    masterKey: toBase64url(masterBytes),
    idleMinutes,
    passkeys,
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
      await vault.withRecords((records) => noteBackup(records, vault.keyring().masterRoot, backup));
      await vault.changed();
    },
  };
}
