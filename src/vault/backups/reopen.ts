import * as v from 'valibot';
import type { Data } from '../../primitives/data.ts';
import { importAesKey } from '../../primitives/seal.ts';
import { fromBase64url } from '../../protocol/bytes.ts';
import { TinguinError } from '../../protocol/errors.ts';
import { readHeaderIfWhole, recordId } from '../records/header.ts';
import { openRecord } from '../records/user-records.ts';
import { SEED_RECORD } from '../unlocking/keyring.ts';
import { attemptsId, sealMasterKey } from '../unlocking/master-key.ts';
import { changeHeader, checkSoleUser } from '../unlocking/settings.ts';
import type { Vault } from '../vault.ts';
import { readBackupFile } from './backup-file.ts';

/**
 * For a forgotten password. A backup whose master key opens a user's records proves who it is, and
 * its password becomes theirs. Its records stay out: they would bring back what the person has
 * removed since, such as their trust in an authority.
 *
 * @throws `vault-exists` for the backup of another vault.
 */
export async function reopenWithBackup(vault: Vault, file: Data, password: string): Promise<void> {
  const { userId, masterKey } = await readBackupFile(file, password);
  const header = await readHeaderIfWhole(vault.archive);
  const id = recordId(userId, SEED_RECORD);
  const record: [string, string] = [id, (await vault.archive.get(id)) ?? ''];
  const key = await importAesKey(fromBase64url(masterKey));
  if (!header || !(await openRecord(key, record, v.object({})).catch(() => false))) {
    checkSoleUser(header);
    throw new TinguinError('vault-exists', 'This backup does not open the vault that is here.');
  }

  const sealed = await sealMasterKey(userId, fromBase64url(masterKey), password);
  await vault.open(userId, fromBase64url(masterKey));
  try {
    vault.authorize('restoreBackup', 'changeAuthent');
    await changeHeader(vault, (user, _, transaction) => {
      Object.assign(user, sealed);
      transaction.set(attemptsId(userId), undefined);
    });
  } finally {
    vault.lock();
  }
  await vault.open(userId, fromBase64url(masterKey), password);
  await vault.changed();
}
