import { TinguinError } from '../protocol/errors.ts';
import { getLength, MIN_RSA_BITS, traitsOf, type KeyAlgorithm } from './algorithms.ts';
import { bitsOf } from './jwk.ts';

const MIN_HMAC_BITS = 128;

/** For a key that was made elsewhere. */
export function checkLength(algorithm: KeyAlgorithm, jwk: JsonWebKey): void {
  const { family, bits: lengths } = traitsOf(algorithm);
  const [bits, max] = [bitsOf(jwk), getLength(algorithm)];
  const min = family === 'RSA' ? MIN_RSA_BITS : algorithm.startsWith('HMAC') && MIN_HMAC_BITS;
  if (min ? bits >= min && bits <= max : lengths.includes(bits)) return;
  const allowed = min ? `${min} to ${max}` : lengths.join(' or ');
  throw new TinguinError(
    'unsupported',
    `This key has ${bits} bits. ${algorithm} takes ${allowed}.`,
  );
}
