import { unsafe as aes } from '@noble/ciphers/aes.js';
import des from 'des.js';
import { concat, type Bytes } from '../../protocol/bytes.ts';
import { checkArgument } from '../../protocol/errors.ts';

export type LegacyAlgorithm = 'AES' | 'DES' | '3DES';

/** One block at a time. It leaves its input as it is. */
export interface BlockCipher {
  size: number;
  encrypt(block: Uint8Array): Bytes;
  decrypt(block: Uint8Array): Bytes;
}

const KEY_BYTES = { AES: [16, 24, 32], DES: [8], '3DES': [16, 24] };

export function blockCipher(algorithm: LegacyAlgorithm, key: Uint8Array): BlockCipher {
  checkArgument(Object.hasOwn(KEY_BYTES, algorithm), 'The algorithm is AES, DES or 3DES.');
  const lengths = KEY_BYTES[algorithm];
  checkArgument(
    lengths.includes(key.length),
    `A key for ${algorithm} has ${lengths.join(' or ')} bytes, not ${key.length}.`,
  );

  if (algorithm === 'AES') {
    const [forward, backward] = [aes.expandKeyLE(key), aes.expandKeyDecLE(key)];
    return {
      size: 16,
      encrypt: (block) => aes.encryptBlock(forward, new Uint8Array(block)),
      decrypt: (block) => aes.decryptBlock(backward, new Uint8Array(block)),
    };
  }
  // With two keys, the first is the third too.
  const whole = key.length === 16 ? concat([key, key.subarray(0, 8)]) : key;
  function direction(type: 'encrypt' | 'decrypt'): BlockCipher['encrypt'] {
    const cipher = des[algorithm === 'DES' ? 'DES' : 'EDE'].create({
      type,
      key: whole,
      padding: false,
    });
    return (block) => Uint8Array.from(cipher.final(block));
  }
  return { size: 8, encrypt: direction('encrypt'), decrypt: direction('decrypt') };
}
