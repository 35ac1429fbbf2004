import type { Bytes } from '../../protocol/bytes.ts';
import { fromHex } from '../../protocol/encodings.ts';
import { checkArgument } from '../../protocol/errors.ts';
import { readAll, type Data } from '../data.ts';
import { blockCipher, type LegacyAlgorithm } from './blocks.ts';
import { blockMode, feedbackMode, type Chained, type Padding } from './modes.ts';

export const MODES = ['ECB', 'CBC', 'CFB', 'OFB'] as const;

export interface LegacyOptions {
  algorithm: LegacyAlgorithm;
  mode: (typeof MODES)[number];
  /** Bytes, or hex. */
  key: Uint8Array | string;
  /** One block, for all modes but ECB. */
  iv?: Uint8Array | string | undefined;
  /** For CFB and OFB: from 1 to the block's size, which is the default. */
  feedbackBits?: number | undefined;
  /** For ECB and CBC. The default is `pkcs7`. Deciphering cannot tell zero padding from data, and leaves it. */
  padding?: Padding | undefined;
}

export function bytesFrom(value: Uint8Array | string | undefined, name: string): Bytes {
  const bytes =
    typeof value === 'string' ? fromHex(value) : ArrayBuffer.isView(value) && new Uint8Array(value);
  checkArgument(
    bytes instanceof Uint8Array,
    `Give the ${name} as bytes, or as pairs of hex digits.`,
  );
  return bytes;
}

export function startCipher(isDeciphering: boolean, options: LegacyOptions): Chained {
  const { algorithm, mode, key, padding = 'pkcs7' } = options;
  const cipher = blockCipher(algorithm, bytesFrom(key, 'key'));
  checkArgument(MODES.includes(mode), `The mode is one of ${MODES.join(', ')}.`);
  checkArgument(['pkcs7', 'zero', 'none'].includes(padding), 'The padding is pkcs7, zero or none.');
  if (mode === 'ECB') return blockMode(cipher, isDeciphering, undefined, padding);

  const iv = bytesFrom(options.iv ?? '', 'IV');
  checkArgument(
    iv.length === cipher.size,
    `${algorithm} in ${mode} needs an IV of ${cipher.size} bytes, not ${iv.length}.`,
  );
  if (mode === 'CBC') return blockMode(cipher, isDeciphering, iv, padding);

  const { feedbackBits = 8 * cipher.size } = options;
  checkArgument(
    Number.isInteger(feedbackBits) && feedbackBits >= 1 && feedbackBits <= 8 * cipher.size,
    `${algorithm} takes from 1 to ${8 * cipher.size} feedback bits.`,
  );
  return feedbackMode(cipher, isDeciphering, iv, mode, feedbackBits);
}

/**
 * Encrypts data with a raw key. Use it only to exchange data with old systems: these modes do not
 * detect tampering, and DES is broken.
 *
 * ```ts
 * await encipher('Now is the time', { algorithm: 'DES', mode: 'CBC', key, iv });
 * ```
 */
export async function encipher(data: Data, options: LegacyOptions): Promise<Bytes> {
  return startCipher(false, { ...options })(await readAll(data), true);
}

/**
 * Decrypts the result of {@link encipher}, given the same options. It does not detect tampering.
 *
 * ```ts
 * const plain = await decipher(cipher, { algorithm: 'DES', mode: 'CBC', key, iv });
 * ```
 */
export async function decipher(data: Data, options: LegacyOptions): Promise<Bytes> {
  return startCipher(true, { ...options })(await readAll(data), true);
}
