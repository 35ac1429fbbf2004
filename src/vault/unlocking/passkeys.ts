import { hkdf } from '../../primitives/hkdf.ts';
import { importAesKey, seal, unseal } from '../../primitives/seal.ts';
import { fromBase64url, toBase64url, type Bytes } from '../../protocol/bytes.ts';
import { TinguinError } from '../../protocol/errors.ts';
import { masterKeyPlace, type Passkey } from '../records/header.ts';
import type { Vault } from '../vault.ts';
import { changeHeader } from './settings.ts';

/** What a passkey answered: its id, and the output of its PRF. */
export interface PasskeyAnswer {
  id: string;
  secret: Bytes;
}

async function keyFrom({ secret }: PasskeyAnswer): Promise<CryptoKey> {
  return importAesKey(await hkdf(secret, 'tinguin/passkey'));
}

/** Lets a passkey open the master key too. `enrol` makes it, once the password is seen to be right. */
export function addPasskey(
  vault: Vault,
  password: string,
  enrol: (salt: string, others: Passkey[]) => Promise<PasskeyAnswer>,
): Promise<void> {
  return vault.withMasterKey(password, async (masterBytes, { id: userId, passkeys = [] }) => {
    const salt = toBase64url(await vault.keyring().random(32));
    const answer = await enrol(salt, passkeys);
    const sealed = await seal(await keyFrom(answer), masterKeyPlace(userId), masterBytes);
    const passkey = { id: answer.id, salt, masterKey: toBase64url(sealed) };
    await changeHeader(vault, (user) => (user.passkeys = [...(user.passkeys ?? []), passkey]));
  });
}

export function removePasskey(vault: Vault, id: string): Promise<void> {
  return changeHeader(vault, (user) => {
    user.passkeys = user.passkeys?.filter((passkey) => passkey.id !== id);
  });
}

export async function unlockWithPasskey(vault: Vault, answer: PasskeyAnswer): Promise<void> {
  for (const { id, passkeys } of await vault.possibleUsers()) {
    const sealed = passkeys?.find((passkey) => passkey.id === answer.id)?.masterKey;
    const masterBytes =
      sealed && (await unseal(await keyFrom(answer), masterKeyPlace(id), fromBase64url(sealed)));
    if (masterBytes) return vault.open(id, masterBytes);
  }
  throw new TinguinError(
    'wrong-password',
    'This passkey does not open your vault. Use your password.',
  );
}
