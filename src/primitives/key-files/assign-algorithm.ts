import { utf8 } from '../../protocol/bytes.ts';
import { TinguinError } from '../../protocol/errors.ts';
import { algorithmsFor, traitsOf, type KeyAlgorithm } from '../algorithms.ts';
import { bareJwk, fingerprintOf } from '../jwk.ts';
import { checkLength } from '../key-length.ts';
import type { CryptoModule } from '../module/module.ts';

/** JOSE's names, by their start. */
const BY_ALG: [RegExp, KeyAlgorithm][] = [
  [/^PS/, 'RSA-PSS'],
  [/^RS\d/, 'RSA-PKCS1'],
  [/^RSA-OAEP/, 'RSA-OAEP'],
  [/^ECDH/, 'HPKE-P-256'],
  [/^HS256/, 'HMAC-SHA-256'],
  [/^HS384/, 'HMAC-SHA-384'],
  [/^HS512/, 'HMAC-SHA-512'],
  [/^A\d+CBC$/, 'AES-CBC'],
];

/** What a key could be for. What its file suggests comes first, and else signing. */
export function algorithmsOf({ kty, crv, alg = '', use }: JsonWebKey): KeyAlgorithm[] {
  const family = kty === 'RSA' ? 'RSA' : crv;
  const services =
    use === 'enc' ? (['pk-cipher', 'signature'] as const) : (['signature', 'pk-cipher'] as const);
  const fitting = [...services, 'cipher' as const, 'mac' as const]
    .flatMap((service) => algorithmsFor(service))
    .filter((name) => traitsOf(name).family === family);
  // OpenSSL signs by PKCS#1 v1.5 unless it is told otherwise.
  const suggested =
    BY_ALG.find(([pattern]) => pattern.test(alg))?.[1] ?? (use !== 'enc' && 'RSA-PKCS1');
  return fitting.toSorted((a, b) => Number(b === suggested) - Number(a === suggested));
}

/** A key whose numbers do not belong together can load, and yet sign or decipher wrongly. */
async function works(
  module: CryptoModule,
  algorithm: KeyAlgorithm,
  jwk: JsonWebKey,
): Promise<boolean> {
  const key = await module.loadKey(algorithm, jwk);
  const [sample, none] = [utf8('A trial'), new Uint8Array()];
  if (key.sign && key.verify) return key.verify(sample, await key.sign(sample, {}), {});
  const cipher = await key.encipher?.(sample, none);
  return !cipher || !key.decipher || (await key.decipher(cipher, none)) !== undefined;
}

/** Settles what a key from a file is for, and tries it once. */
export async function assignAlgorithm(
  module: CryptoModule,
  found: JsonWebKey,
  wanted: KeyAlgorithm | undefined,
): Promise<{ algorithm: KeyAlgorithm; jwk: JsonWebKey; fingerprint: string }> {
  const fitting = algorithmsOf(found);
  const algorithm = fitting.find((name) => wanted === undefined || name === wanted);
  if (!algorithm) {
    throw new TinguinError(
      'wrong-purpose',
      `This key is for ${fitting.join(' or ')}, not ${String(wanted)}.`,
    );
  }
  const jwk = bareJwk(found);
  checkLength(algorithm, jwk);
  if (!(await module.supports(algorithm))) {
    throw new TinguinError('unsupported', `This browser has no ${algorithm}.`);
  }
  if (!(await works(module, algorithm, jwk).catch(() => false))) {
    throw new TinguinError('damaged', 'The key in this file is damaged: its numbers do not fit.');
  }
  return { algorithm, jwk, fingerprint: await fingerprintOf(jwk) };
}
