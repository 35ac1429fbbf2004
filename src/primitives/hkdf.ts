import { utf8, type Bytes } from '../protocol/bytes.ts';
import type { HashAlgorithm } from './algorithms.ts';

/** For a secret that is kept in memory: as this key, it cannot be read again. */
export function importHkdfSecret(secret: Bytes): Promise<CryptoKey> {
  return crypto.subtle.importKey('raw', secret, 'HKDF', false, ['deriveBits']);
}

/** RFC 5869, with `purpose` as its info. By default it uses SHA-256 and no salt, and gives 256 bits. */
export async function hkdf(
  secret: Bytes | CryptoKey,
  purpose: string,
  {
    hash = 'SHA-256',
    salt = new Uint8Array(),
    bits = 256,
  }: { hash?: HashAlgorithm; salt?: Bytes; bits?: number } = {},
): Promise<Bytes> {
  const key = ArrayBuffer.isView(secret) ? await importHkdfSecret(secret) : secret;
  const parameters = { name: 'HKDF', hash, salt, info: utf8(purpose) };
  return new Uint8Array(await crypto.subtle.deriveBits(parameters, key, bits));
}
