import type { DecryptOptions } from '../../../files/decrypt-file.ts';
import type { EncryptOptions } from '../../../files/encrypt-file.ts';
import { TinguinError } from '../../../protocol/errors.ts';
import type { Vault } from '../../../vault/vault.ts';
import type { FilesContext } from './prompts.ts';

/** While the vault is locked, any of its users may be there, so all of them must have the permission. */
async function checkAllMay(vault: Vault, call: 'encryptFile' | 'decryptFile'): Promise<void> {
  if ((await vault.possibleUsers()).some(({ denied }) => denied.includes(call)))
    throw new TinguinError('locked', 'Not every user of this vault may do this. Unlock it first.');
}

/** Checks the permission. A passphrase serves while the vault is locked or absent. */
export async function encryptOptions(
  { app: { vault }, keys }: FilesContext,
  options: EncryptOptions,
): Promise<EncryptOptions> {
  if (vault.isUnlocked() || !options.passphrase) return keys.forEncrypting(options);
  await checkAllMay(vault, 'encryptFile');
  return options;
}

/** Checks the permission, and adds the vault's keys if they are unlocked. */
export async function decryptOptions(
  { app: { vault }, keys }: FilesContext,
  options: DecryptOptions,
): Promise<DecryptOptions> {
  if (vault.isUnlocked()) return keys.forDecrypting(options);
  await checkAllMay(vault, 'decryptFile');
  return options;
}
