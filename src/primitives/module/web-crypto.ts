import { toBase64url, type Bytes } from '../../protocol/bytes.ts';
import {
  traitsOf,
  type Algorithm,
  type AlgorithmFor,
  type HashAlgorithm,
  type KeyAlgorithm,
} from '../algorithms.ts';
import { bytesAtHand, chunksOf, type Data } from '../data.ts';
import { hkdf } from '../hkdf.ts';
import { bareJwk } from '../jwk.ts';
import type { CryptoModule, ModuleKey } from './module.ts';
import { loadRsaOaep, loadSignatureKey, WEB_CRYPTO_NAMES } from './pairs.ts';
import { loadAes, loadHmac } from './symmetric.ts';

async function generateKey(
  algorithm: KeyAlgorithm,
  bits: number,
  seed: Bytes,
): Promise<JsonWebKey> {
  const { family } = traitsOf(algorithm);
  if (family === 'RSA') {
    const publicExponent = Uint8Array.of(1, 0, 1);
    const rsa = { name: 'RSA-PSS', hash: 'SHA-256', modulusLength: bits, publicExponent };
    const { privateKey } = await crypto.subtle.generateKey(rsa, true, ['sign']);
    return bareJwk(await crypto.subtle.exportKey('jwk', privateKey));
  }
  const draw = (length: number): Promise<Bytes> =>
    hkdf(seed, `tinguin/key/${algorithm}/${bits}`, { bits: length });
  if (!family) return { kty: 'oct', k: toBase64url(await draw(bits)) };
  // WebCrypto cannot make a curve key from a seed.
  const { CURVES, jwkFromSecret } = await import('./curves.ts');
  const curve = CURVES[family];
  return jwkFromSecret(family, curve.keygen(await draw(8 * (curve.lengths.seed ?? 0))).secretKey);
}

async function loadKey(algorithm: KeyAlgorithm, jwk: JsonWebKey): Promise<ModuleKey> {
  switch (algorithm) {
    case 'AES-GCM':
    case 'AES-CBC':
      return loadAes(algorithm, jwk);
    case 'AES-CMAC':
      return (await import('./cmac.ts')).loadCmac(jwk);
    case 'HMAC-SHA-256':
    case 'HMAC-SHA-384':
    case 'HMAC-SHA-512':
      return loadHmac(algorithm.replace('HMAC-', ''), jwk);
    case 'HPKE-X25519':
    case 'HPKE-P-256':
      return (await import('./hpke.ts')).loadHpke(jwk);
    case 'RSA-OAEP':
      return loadRsaOaep(jwk);
    default:
      traitsOf(algorithm, 'signature');
      return loadSignatureKey(algorithm as AlgorithmFor<'signature'>, jwk);
  }
}

/** Browsers differ in their curves. All of them have AES, SHA-2 and RSA. */
async function supports(algorithm: Algorithm): Promise<boolean> {
  const { family, service } = traitsOf(algorithm);
  if (family === undefined || family === 'RSA') return true;
  const usage = service === 'signature' ? 'sign' : 'deriveBits';
  const name = WEB_CRYPTO_NAMES[algorithm as keyof typeof WEB_CRYPTO_NAMES];
  return crypto.subtle.generateKey({ name, namedCurve: family }, false, [usage]).then(
    () => true,
    () => false,
  );
}

async function hash(algorithm: HashAlgorithm, data: Data): Promise<Bytes> {
  const bytes = bytesAtHand(data);
  if (bytes) return new Uint8Array(await crypto.subtle.digest(algorithm, bytes));
  // WebCrypto cannot hash a stream.
  const hasher = await (await import('./stream-hashes.ts')).HASHERS[algorithm]();
  for await (const chunk of chunksOf(data)) hasher.update(chunk);
  return hasher.digest('binary') as Bytes;
}

/** WebCrypto, with libraries for what it lacks: CMAC, HPKE, seeded curve keys and streamed hashes. */
export const webCryptoModule: CryptoModule = { supports, generateKey, loadKey, hash };
