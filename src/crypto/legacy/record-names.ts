import type { LegacyAlgorithm } from '../../primitives/legacy/blocks.ts';
import { MODES, type LegacyOptions } from '../../primitives/legacy/ciphers.ts';
import { TinguinError } from '../../protocol/errors.ts';

/** The algorithm names that a key can be used with, its usual one first. */
export function recordNamesFor(algorithm: LegacyAlgorithm, bits: number): string[] {
  if (algorithm === '3DES') return [];
  return algorithm === 'DES'
    ? ['DESCBC', 'DESECB', 'DESCFB']
    : ['CBC', 'ECB', 'CFB', 'OFB'].map((mode) => `AES${mode}${bits}`);
}

const ALL_NAMES = [
  ...recordNamesFor('DES', 64),
  ...[128, 192, 256].flatMap((bits) => recordNamesFor('AES', bits)),
];

/** A record has no place for an IV or a length, so the IV and the padding are zeros. */
export function recordOptions(
  key: { name: string; algorithm: LegacyAlgorithm; bits: number },
  wanted: string | undefined,
): Omit<LegacyOptions, 'key'> {
  const { algorithm, bits } = key;
  const fitting = recordNamesFor(algorithm, bits);
  const name = wanted?.trim().toUpperCase() ?? fitting[0] ?? 'DESCBC';
  const mode = MODES.find((each) => each === name.slice(3, 6));
  if (!mode || !ALL_NAMES.includes(name)) {
    throw new TinguinError('unsupported', `${name} is not one of ${ALL_NAMES.join(', ')}.`);
  }
  if (!fitting.includes(name)) {
    throw new TinguinError(
      'wrong-purpose',
      `“${key.name}” is a key for ${algorithm} with ${bits} bits, so it cannot be used with ${name}.`,
    );
  }
  const isDes = algorithm === 'DES';
  return {
    algorithm,
    mode,
    iv: new Uint8Array(isDes ? 8 : 16),
    feedbackBits: isDes ? 8 : 128,
    padding: 'zero',
  };
}
