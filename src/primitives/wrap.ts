import { utf8, type Bytes } from '../protocol/bytes.ts';

const FORMAT = 1;
const NONCE_BYTES = 12;

/** Makes a key that cannot be exported, and wipes the bytes. */
export async function importAesKey(bytes: Bytes): Promise<CryptoKey> {
  const key = await crypto.subtle.importKey('raw', bytes, 'AES-GCM', false, ['encrypt', 'decrypt']);
  bytes.fill(0);
  return key;
}

function gcm(iv: Bytes, place: string): AesGcmParams {
  return { name: 'AES-GCM', iv, additionalData: utf8(`tinguin/${FORMAT}/${place}`) };
}

/**
 * AES-256-GCM, as a format byte, a random nonce and the ciphertext. `place` is authenticated, so
 * that what was wrapped for one record cannot pass for another.
 */
export async function wrap(key: CryptoKey, place: string, plain: Bytes): Promise<Bytes> {
  const nonce = crypto.getRandomValues(new Uint8Array(NONCE_BYTES));
  const cipher = new Uint8Array(await crypto.subtle.encrypt(gcm(nonce, place), key, plain));
  const wrapped = new Uint8Array(1 + NONCE_BYTES + cipher.length);
  wrapped.set([FORMAT, ...nonce]);
  wrapped.set(cipher, 1 + NONCE_BYTES);
  return wrapped;
}

/** Undefined where the key, the place or any byte is wrong. Only the caller knows which it was. */
export async function unwrap(
  key: CryptoKey,
  place: string,
  wrapped: Bytes,
): Promise<Bytes | undefined> {
  if (wrapped[0] !== FORMAT) return undefined;
  const nonce = wrapped.subarray(1, 1 + NONCE_BYTES);
  const cipher = wrapped.subarray(1 + NONCE_BYTES);
  try {
    return new Uint8Array(await crypto.subtle.decrypt(gcm(nonce, place), key, cipher));
  } catch {
    return undefined;
  }
}
