import des from 'des.js';

/** For old key files. It throws on wrong padding. */
export function decryptTripleDesCbc(
  key: Uint8Array,
  iv: Uint8Array,
  cipher: Uint8Array,
): Uint8Array {
  const decipher = des.CBC.instantiate(des.EDE).create({ type: 'decrypt', key, iv });
  return Uint8Array.from([...decipher.update(cipher), ...decipher.final()]);
}
