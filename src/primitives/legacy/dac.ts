import type { Bytes } from '../../protocol/bytes.ts';
import { checkArgument } from '../../protocol/errors.ts';
import { readAll, type Data } from '../data.ts';
import { blockCipher } from './blocks.ts';
import { bytesFrom, type LegacyOptions } from './ciphers.ts';
import { blockMode, type Chained } from './modes.ts';

interface DacOptions extends Pick<LegacyOptions, 'algorithm' | 'key'> {
  /** How much of the last block is kept: 16 or more, in whole bytes. The default is all of it. */
  bits?: number | undefined;
}

/** FIPS 113: the last block of CBC, with zeros for IV and padding. Only the last piece gives it. */
export function startDac({ algorithm, key, bits }: DacOptions): Chained {
  const cipher = blockCipher(algorithm, bytesFrom(key, 'key'));
  const { size } = cipher;
  const length = (bits ?? 8 * size) / 8;
  checkArgument(
    Number.isInteger(length) && length >= 2 && length <= size,
    `A DAC has 16 to ${8 * size} bits, in whole bytes.`,
  );
  const cbc = blockMode(cipher, false, new Uint8Array(size), 'zero');
  // An empty message counts as one block of zeros.
  let last = cipher.encrypt(new Uint8Array(size));
  return (data, isLast) => {
    const blocks = cbc(data, isLast);
    if (blocks.length > 0) last = blocks.slice(-size);
    return last.slice(0, isLast ? length : 0);
  };
}

/** The Data Authentication Code of FIPS 113. It can be forged across messages of different lengths. */
export async function computeDAC(data: Data, options: DacOptions): Promise<Bytes> {
  return startDac({ ...options })(await readAll(data), true);
}
