// The modes of FIPS 81 and SP 800-38A. No library has feedback of any width, or for DES and AES alike.
import { concat, type Bytes } from '../../protocol/bytes.ts';
import { TinguinError } from '../../protocol/errors.ts';
import type { BlockCipher } from './blocks.ts';

export type Padding = 'pkcs7' | 'zero' | 'none';

/** Takes a message in any pieces, and gives what each completes. */
export type Chained = (data: Uint8Array, isLast: boolean) => Bytes;

const xor = (a: Uint8Array, b: Uint8Array): Bytes =>
  Uint8Array.from(a, (byte, i) => byte ^ (b[i] ?? 0));

function pad(data: Bytes, size: number, padding: Padding): Bytes {
  const missing = size - (data.length % size);
  if (padding === 'pkcs7') return concat([data, new Uint8Array(missing).fill(missing)]);
  if (missing === size) return data;
  if (padding === 'zero') return concat([data, new Uint8Array(missing)]);
  throw new TinguinError(
    'invalid-argument',
    `With no padding, the data must be whole blocks of ${size} bytes.`,
  );
}

function unpad(data: Bytes, size: number): Bytes {
  const count = data.at(-1) ?? 0;
  if (count >= 1 && count <= size && data.subarray(-count).every((byte) => byte === count))
    return data.slice(0, -count);
  throw new TinguinError(
    'damaged',
    'The padding is wrong: the data is damaged, or the key, IV or mode differs.',
  );
}

/** CBC, or with no IV, ECB. */
export function blockMode(
  cipher: BlockCipher,
  isDeciphering: boolean,
  iv: Uint8Array | undefined,
  padding: Padding,
): Chained {
  const { size } = cipher;
  const unpads = isDeciphering && padding === 'pkcs7';
  let previous = iv ?? new Uint8Array(size);
  let held = new Uint8Array();

  function next(block: Uint8Array): Bytes {
    const result = isDeciphering
      ? xor(cipher.decrypt(block), previous)
      : cipher.encrypt(xor(block, previous));
    if (iv) previous = isDeciphering ? block : result;
    return result;
  }

  return (data, isLast) => {
    let input = concat([held, data]);
    if (isLast && !isDeciphering) input = pad(input, size, padding);
    if (isLast && input.length % size > 0) {
      throw new TinguinError('damaged', `The ciphertext is not whole blocks of ${size} bytes.`);
    }
    // Until the end, any whole block may turn out to be the padded one.
    const ready = Math.max(0, input.length - (unpads && !isLast ? 1 : 0));
    const output = new Uint8Array(ready - (ready % size));
    for (let at = 0; at < output.length; at += size)
      output.set(next(input.subarray(at, at + size)), at);
    held = input.slice(output.length);
    return isLast && unpads ? unpad(output, size) : output;
  };
}

/** CFB or OFB, with feedback of `bits`. */
export function feedbackMode(
  cipher: BlockCipher,
  isDeciphering: boolean,
  iv: Uint8Array,
  mode: 'CFB' | 'OFB',
  bits: number,
): Chained {
  // It goes by bytes where the width allows, and else by bits.
  const step = bits % 8 === 0 ? 8 : 1;
  const mask = 2 ** step - 1;
  const register = new Uint8Array(iv);
  let keystream: Uint8Array = register;
  let used = 0;

  function next(unit: number): number {
    if (used === 0) keystream = cipher.encrypt(register);
    const key = ((keystream[used >> 3] ?? 0) >> (8 - step - (used % 8))) & mask;
    const fed = mode === 'OFB' ? key : isDeciphering ? unit : unit ^ key;
    for (let i = 0; i < register.length; i++) {
      const following = register[i + 1];
      register[i] =
        ((register[i] ?? 0) << step) | (following === undefined ? fed : following >> (8 - step));
    }
    used = (used + step) % bits;
    return unit ^ key;
  }

  return (data) =>
    Uint8Array.from(data, (byte) => {
      let result = 0;
      for (let shift = 8 - step; shift >= 0; shift -= step)
        result |= next((byte >> shift) & mask) << shift;
      return result;
    });
}
