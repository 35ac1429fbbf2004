import * as v from 'valibot';
import type { Archive } from '../../archive/archive.ts';
import { transact, type Transaction } from '../../archive/transact.ts';
import { checkArgument } from '../../protocol/errors.ts';
import { problem } from '../../protocol/language/problems.ts';
import type { SecurityMark } from '../../protocol/mark.ts';
import {
  HEADER_ID,
  idleSchema,
  readHeader,
  readHeaderUnlessDamaged,
  remainsOf,
  writeHeader,
  type VaultHeader,
  type VaultUser,
  userIn,
} from '../records/header.ts';
import type { Proof, Vault } from '../vault.ts';
import { checkMark } from './set-up.ts';

/** Changes the header in one write, so that a failure leaves the old one whole. */
export async function changeHeader(
  vault: Vault,
  change: (user: VaultUser, header: VaultHeader, transaction: Transaction) => unknown,
): Promise<void> {
  const { userId } = vault.keyring();
  await transact(vault.archive, async (transaction) => {
    const header = await readHeader(transaction);
    await change(userIn(header, userId), header as VaultHeader, transaction);
    writeHeader(transaction, header as VaultHeader);
  });
  await vault.changed();
}

export function checkOfficer({ role }: VaultUser): void {
  if (role !== 'officer') throw problem('not-allowed', 'Only a crypto officer may do this.');
}

/** All users share the mark, since it is shown before anyone logs in. */
export async function changeMark(vault: Vault, proof: Proof, mark: SecurityMark): Promise<void> {
  // After a passkey the password is not at hand, so only the whole phrase can be tested for it.
  const isPassword = typeof proof !== 'string' && (await vault.isPassword(mark.phrase));
  checkMark(mark, typeof proof === 'string' ? proof : isPassword ? mark.phrase : '');
  await vault.withMasterKey(proof, () =>
    changeHeader(vault, (user, header) => {
      checkOfficer(user);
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

/** Refuses to delete or replace a shared vault, since doing so needs no password. */
export async function checkSoleUser(from: Pick<Archive, 'get'>): Promise<void> {
  const { users } = (await readHeaderUnlessDamaged(from)) ?? remainsOf(await from.get(HEADER_ID));
  if (users.length <= 1) return;
  throw problem(
    'not-allowed',
    'Others share this vault, so it cannot be replaced. Ask a crypto officer to add you anew.',
  );
}

/** Deletes the vault. It needs no password: it is the way on for someone who has forgotten it. */
export async function resetVault(vault: Vault): Promise<void> {
  await checkSoleUser(vault.archive);
  await vault.archive.commit(new Map((await vaultRecordIds(vault)).map((id) => [id, undefined])));
  vault.lock();
  await vault.changed();
}
