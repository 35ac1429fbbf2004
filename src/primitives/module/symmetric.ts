import { concat, type Bytes } from '../../protocol/bytes.ts';
import { checkArgument } from '../../protocol/errors.ts';
import { systemRandom } from '../random.ts';
import type { ModuleKey } from './module.ts';

export function orUndefined(work: Promise<ArrayBuffer | Uint8Array>): Promise<Bytes | undefined> {
  return work.then(
    (bytes) => new Uint8Array(bytes),
    () => undefined,
  );
}

/** A ciphertext begins with its nonce or IV, which is always random. */
export async function loadAes(name: 'AES-GCM' | 'AES-CBC', jwk: JsonWebKey): Promise<ModuleKey> {
  const key = await crypto.subtle.importKey('jwk', jwk, name, false, ['encrypt', 'decrypt']);
  const ivBytes = name === 'AES-GCM' ? 12 : 16;

  function mode(iv: Bytes, additionalData: Bytes): AesGcmParams {
    checkArgument(
      name === 'AES-GCM' || additionalData.length === 0,
      'AES-CBC authenticates no data.',
    );
    return { name, iv, additionalData };
  }
  return {
    async encipher(plain, associated) {
      const iv = systemRandom(ivBytes);
      return concat([
        iv,
        new Uint8Array(await crypto.subtle.encrypt(mode(iv, associated), key, plain)),
      ]);
    },
    decipher(cipher, associated) {
      const iv = cipher.subarray(0, ivBytes);
      return orUndefined(
        crypto.subtle.decrypt(mode(iv, associated), key, cipher.subarray(ivBytes)),
      );
    },
  };
}

export async function loadHmac(hash: string, jwk: JsonWebKey): Promise<ModuleKey> {
  const key = await crypto.subtle.importKey('jwk', jwk, { name: 'HMAC', hash }, false, [
    'sign',
    'verify',
  ]);
  return {
    sign: async (message) => new Uint8Array(await crypto.subtle.sign('HMAC', key, message)),
    verify: (message, mac) => crypto.subtle.verify('HMAC', key, mac, message),
  };
}
