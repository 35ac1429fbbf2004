import * as v from 'valibot';
import { transact } from '../archive/transact.ts';
import { checkArgument } from '../protocol/errors.ts';
import type { SecurityMark } from '../protocol/mark.ts';
import { HEADER_ID, idleSchema, readHeader, type VaultHeader, type VaultUser } from './header.ts';
import { userIn } from './keyring.ts';
import { sealMasterKey } from './master-key.ts';
import { checkMark, checkNewPassword } from './set-up.ts';
import type { Vault } from './vault.ts';

/** Changes the header in one write, so that a failure leaves the old one whole. */
export async function changeHeader(
  vault: Vault,
  change: (user: VaultUser, header: VaultHeader) => void,
): Promise<void> {
  const { userId } = vault.keyring();
  await transact(vault.archive, async (transaction) => {
    const header = await readHeader(transaction);
    change(userIn(header, userId), header as VaultHeader);
    transaction.set(HEADER_ID, JSON.stringify(header));
  });
  await vault.changed();
}

/** The master key stays, so no record is rewritten and passkeys go on working. */
export async function changePassword(vault: Vault, old: string, next: string): Promise<void> {
  checkNewPassword(next, vault.state.getState().mark?.phrase);
  await vault.withMasterKey(old, async (masterBytes, { id }) => {
    const sealed = await sealMasterKey(id, masterBytes, next);
    await changeHeader(vault, (user) => Object.assign(user, sealed));
    // Other windows know only the old password, so they would let the new one go to a site.
    vault.lock();
    await vault.open(id, masterBytes, next);
  });
}

export async function changeMark(
  vault: Vault,
  password: string,
  mark: SecurityMark,
): Promise<void> {
  checkMark(mark, password);
  await vault.withMasterKey(password, () =>
    changeHeader(vault, (_, header) => {
      header.mark = { phrase: mark.phrase.trim(), colour: mark.colour };
    }),
  );
}

export async function setIdleMinutes(vault: Vault, minutes: number): Promise<void> {
  checkArgument(v.is(idleSchema, minutes), 'The idle time is from 1 minute to a day.');
  await changeHeader(vault, (user) => (user.idleMinutes = minutes));
}

/** The ids of all that belongs to the vault. Options do not. */
export async function vaultRecordIds({ archive }: Vault): Promise<string[]> {
  const records = [...(await archive.list('user/')), ...(await archive.list('attempts/'))];
  return [HEADER_ID, ...records.map(([id]) => id)];
}

/** Deletes the vault. It needs no password: it is the way on for someone who has forgotten it. */
export async function resetVault(vault: Vault): Promise<void> {
  await vault.archive.commit(new Map((await vaultRecordIds(vault)).map((id) => [id, undefined])));
  vault.lock();
  await vault.changed();
}
