import { TinguinError } from '../../protocol/errors.ts';

/** The most that a file may ask of each key derivation. Each takes seconds. */
const LIMITS = {
  'rounds of PBKDF2': 10_000_000,
  'blocks of scrypt': 2 ** 21,
  'rounds of the PKCS#12 key derivation': 4_000_000,
  'rounds of bcrypt': 256,
};

/** Counts work before it is done, and throws if the sum is over the limit. */
export type Allowance = (amount: number, unit: keyof typeof LIMITS) => void;

export function newAllowance(advice: string): Allowance {
  let spent = 0;
  return (amount, unit) => {
    if (!(amount >= 1)) throw new RangeError('A count is below 1.');
    spent += amount / LIMITS[unit];
    if (spent <= 1) return;
    const limit = `${LIMITS[unit].toLocaleString('en')} ${unit}`;
    throw new TinguinError(
      'unsupported',
      `This file asks for more work than the limit of ${limit}. ${advice}`,
    );
  };
}
