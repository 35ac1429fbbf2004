// P-521 only verifies certificates and CRLs. No vault holds such a key, and no CA here certifies one.
import { p521 } from '@noble/curves/nist.js';
import type { Bytes } from '../../protocol/bytes.ts';

const P521 = { name: 'ECDSA', namedCurve: 'P-521' };

export const p521KeyIn = (spki: Bytes): Promise<JsonWebKey | undefined> =>
  crypto.subtle.importKey('spki', spki, P521, true, ['verify']).then(
    (key) => crypto.subtle.exportKey('jwk', key),
    () => undefined,
  );

export async function verifyP521(
  jwk: JsonWebKey,
  hash: string,
  content: Bytes,
  signature: Bytes,
): Promise<boolean> {
  try {
    const key = await crypto.subtle.importKey('jwk', jwk, P521, false, ['verify']);
    const raw = p521.Signature.fromBytes(signature, 'der').toBytes('compact');
    return await crypto.subtle.verify({ ...P521, hash }, key, raw, content);
  } catch {
    return false;
  }
}
