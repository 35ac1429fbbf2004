import { TinguinError } from '../../protocol/errors.ts';
import { problem } from '../../protocol/language/problems.ts';
import { msg } from '../../protocol/language/words.ts';

/** The bits of the authorization vector, each with what it lets a person do. */
export const SERVICE_CALLS = {
  generateSignature: 'Signing',
  signReceipt: "Approving sites' requests",
  verifySignature: 'Verifying signatures',
  generateMAC: 'Making MACs',
  verifyMAC: 'Verifying MACs',
  computeDAC: 'Computing DACs',
  verifyDAC: 'Verifying DACs',
  generateHash: 'Hashing',
  encipher: 'Enciphering',
  decipher: 'Deciphering',
  encryptFile: 'Encrypting files',
  decryptFile: 'Decrypting files',
  encryptOneRecord: 'Encrypting records',
  decryptOneRecord: 'Decrypting records',
  pkEncipher: 'Sending keys',
  pkDecipher: 'Receiving keys',
  masterKeyEncrypt: 'Encrypting with the master key',
  masterKeyDecrypt: 'Decrypting with the master key',
  randomBytes: 'Drawing random bytes',
  generateSymKey: 'Making shared keys',
  generatePubKeyPair: 'Making key pairs',
  listKeys: 'Listing keys',
  importKeys: 'Importing keys',
  exportPublicKey: 'Exporting public keys',
  exportSecretKey: 'Exporting secret keys',
  renameKey: 'Renaming keys',
  deleteKey: 'Deleting keys',
  createBackup: 'Backing up',
  restoreBackup: 'Restoring backups',
  changeAuthent: 'Changing the password',
};

export type ServiceCall = keyof typeof SERVICE_CALLS;

/** True where a user may make the call. */
export type AuthorizationVector = Record<ServiceCall, boolean>;

export const isServiceCall = (name: string): name is ServiceCall =>
  Object.hasOwn(SERVICE_CALLS, name);

/** A receipt is a signature, so it needs both bits. */
export const RECEIPT_CALLS = ['generateSignature', 'signReceipt'] as const;

/** Translated refusals. The other calls are made only from screens that are always in English. */
const REFUSALS: Partial<Record<ServiceCall, string>> = {
  generateSignature: msg('Signing is not allowed for this user. A crypto officer can allow it.'),
  signReceipt: msg(
    "Approving sites' requests is not allowed for this user. A crypto officer can allow it.",
  ),
  createBackup: msg('Backing up is not allowed for this user. A crypto officer can allow it.'),
  restoreBackup: msg(
    'Restoring backups is not allowed for this user. A crypto officer can allow it.',
  ),
  changeAuthent: msg(
    'Changing the password is not allowed for this user. A crypto officer can allow it.',
  ),
};

/** @throws `not-allowed`. A site may hear the message, so it names no one. */
export function checkAllowed(denied: readonly string[], calls: readonly ServiceCall[]): void {
  const call = calls.find((each) => denied.includes(each));
  if (!call) return;
  if (REFUSALS[call]) throw problem('not-allowed', REFUSALS[call]);
  throw new TinguinError(
    'not-allowed',
    `${SERVICE_CALLS[call]} is not allowed for this user. A crypto officer can allow it.`,
  );
}
