// The labels here and in the two files beside it decide people's keys, so they can never change.
// docs/key-derivation.md has them with test vectors.
import { hkdf } from '../../primitives/hkdf.ts';
import { toBase64url, type Bytes } from '../../protocol/bytes.ts';

/** A root's 32 bytes, or the same as a key that cannot be read. */
export type RootSecret = Bytes | CryptoKey;

/** What every passkey's PRF is asked for, in UTF-8. */
export const PRF_INPUT = 'tinguin/passkey-prf/1';

export function rootOfPasskey(prfOutput: Bytes): Promise<Bytes> {
  return hkdf(prfOutput, 'tinguin/root/passkey');
}

export function rootOfMasterKey(masterKey: Bytes): Promise<Bytes> {
  return hkdf(masterKey, 'tinguin/root/master-key');
}

/** Names a root in records, and tells nothing of it. */
export async function idOfRoot(root: RootSecret): Promise<string> {
  return toBase64url(await hkdf(root, 'tinguin/root-id', { bits: 128 }));
}
