import { TinguinError } from '../protocol/errors.ts';

/** In the order of the specification's numbers for them. */
export const SERVICES = ['cipher', 'mac', 'pk-cipher', 'signature', 'hash'] as const;
/** `legacy` has no number, so `whichAlgs` never offers it. */
export type Service = (typeof SERVICES)[number] | 'legacy';

interface Traits {
  /** It never changes. */
  number: number;
  service: Service;
  /** The lengths that can be generated, the default first. For a hash, that of its value. */
  bits: readonly [number, ...number[]];
  /** The curve, or `RSA`, for a key pair. */
  family?: 'RSA' | 'P-256' | 'P-384' | 'Ed25519' | 'X25519';
}

const RSA_BITS = [3072, 2048, 4096] as const;
export const MIN_RSA_BITS = 2048;
const MAX_RSA_BITS = 8192;
const MAX_HMAC_BITS = 8192;

/** The best of each service comes first. */
const ALGORITHMS = {
  'AES-GCM': { number: 101, service: 'cipher', bits: [256, 128] },
  'AES-CBC': { number: 102, service: 'cipher', bits: [256, 128] },
  'HMAC-SHA-256': { number: 201, service: 'mac', bits: [256] },
  'HMAC-SHA-384': { number: 202, service: 'mac', bits: [384] },
  'HMAC-SHA-512': { number: 203, service: 'mac', bits: [512] },
  'AES-CMAC': { number: 204, service: 'mac', bits: [256, 128, 192] },
  'HPKE-X25519': { number: 301, service: 'pk-cipher', bits: [256], family: 'X25519' },
  'HPKE-P-256': { number: 302, service: 'pk-cipher', bits: [256], family: 'P-256' },
  'RSA-OAEP': { number: 303, service: 'pk-cipher', bits: RSA_BITS, family: 'RSA' },
  'ECDSA-P-256': { number: 401, service: 'signature', bits: [256], family: 'P-256' },
  'ECDSA-P-384': { number: 402, service: 'signature', bits: [384], family: 'P-384' },
  Ed25519: { number: 403, service: 'signature', bits: [256], family: 'Ed25519' },
  'RSA-PSS': { number: 404, service: 'signature', bits: RSA_BITS, family: 'RSA' },
  'RSA-PKCS1': { number: 405, service: 'signature', bits: RSA_BITS, family: 'RSA' },
  'SHA-256': { number: 501, service: 'hash', bits: [256] },
  'SHA-384': { number: 502, service: 'hash', bits: [384] },
  'SHA-512': { number: 503, service: 'hash', bits: [512] },
  'legacy-DES': { number: 901, service: 'legacy', bits: [64] },
  'legacy-3DES': { number: 902, service: 'legacy', bits: [192, 128] },
  'legacy-AES': { number: 903, service: 'legacy', bits: [256, 128, 192] },
} as const satisfies Record<string, Traits>;

export type Algorithm = keyof typeof ALGORITHMS;

export type AlgorithmFor<S extends Service> = {
  [A in Algorithm]: (typeof ALGORITHMS)[A]['service'] extends S ? A : never;
}[Algorithm];

export type HashAlgorithm = AlgorithmFor<'hash'>;
export type SymmetricAlgorithm = AlgorithmFor<'cipher' | 'mac'>;
export type PairAlgorithm = AlgorithmFor<'pk-cipher' | 'signature'>;
export type KeyAlgorithm = SymmetricAlgorithm | PairAlgorithm | AlgorithmFor<'legacy'>;

export interface KeyChoice {
  algorithm: KeyAlgorithm;
  bits: number;
}

export const ALGORITHM_NAMES = Object.keys(ALGORITHMS) as readonly Algorithm[];

export function algorithmsFor<S extends Service>(...services: S[]): AlgorithmFor<S>[] {
  const wanted: Service[] = services;
  return ALGORITHM_NAMES.filter((name) =>
    wanted.includes(ALGORITHMS[name].service),
  ) as AlgorithmFor<S>[];
}

/** @throws `unsupported`, with the names that would do. */
export function traitsOf(algorithm: string, ...services: Service[]): Traits {
  const traits: Traits | undefined = Object.hasOwn(ALGORITHMS, algorithm)
    ? ALGORITHMS[algorithm as Algorithm]
    : undefined;
  if (traits && (services.length === 0 || services.includes(traits.service))) return traits;
  const known = services.length > 0 ? algorithmsFor(...services) : ALGORITHM_NAMES;
  throw new TinguinError('unsupported', `${algorithm} is not one of ${known.join(', ')}.`);
}

/** The most bits that a key can have. */
export function getLength(algorithm: KeyAlgorithm): number {
  const { family, bits } = traitsOf(algorithm, 'cipher', 'mac', 'pk-cipher', 'signature', 'legacy');
  if (algorithm.startsWith('HMAC')) return MAX_HMAC_BITS;
  return family === 'RSA' ? MAX_RSA_BITS : Math.max(...bits);
}

/** The most bytes that a signature can have, in any format. */
export function signatureLength(algorithm: AlgorithmFor<'signature'>): number {
  const { family, bits } = traitsOf(algorithm, 'signature');
  if (family === 'RSA') return MAX_RSA_BITS / 8;
  // DER puts three headers and up to two sign bytes around ECDSA's two numbers.
  return bits[0] / 4 + (family === 'Ed25519' ? 0 : 8);
}

export function int2Str(number: number): Algorithm | null {
  return ALGORITHM_NAMES.find((name) => ALGORITHMS[name].number === number) ?? null;
}

export function str2Int(name: string): number {
  return Object.hasOwn(ALGORITHMS, name) ? ALGORITHMS[name as Algorithm].number : 0;
}
