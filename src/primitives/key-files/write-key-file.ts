import { fromBase64url } from '../../protocol/bytes.ts';
import { toHex } from '../../protocol/encodings.ts';
import { traitsOf, type KeyAlgorithm, type PairAlgorithm } from '../algorithms.ts';
import { WEB_CRYPTO_NAMES } from '../module/pairs.ts';
import { toPem } from './pem.ts';

interface Key {
  algorithm: KeyAlgorithm;
  jwk: JsonWebKey;
}

async function toDer(format: 'spki' | 'pkcs8', { algorithm, jwk }: Key): Promise<Uint8Array> {
  const name = WEB_CRYPTO_NAMES[algorithm as PairAlgorithm];
  const secretUse = jwk.kty === 'RSA' ? 'decrypt' : 'deriveBits';
  const usage = traitsOf(algorithm).service === 'signature' ? 'sign' : secretUse;
  const parameters = { name, namedCurve: jwk.crv, hash: 'SHA-256' };
  const key = await crypto.subtle.importKey(
    'jwk',
    jwk,
    parameters,
    true,
    format === 'spki' ? [] : [usage],
  );
  return new Uint8Array(await crypto.subtle.exportKey(format, key));
}

export async function writePublicKey(key: Key): Promise<string> {
  return toPem('PUBLIC KEY', await toDer('spki', key));
}

export async function writeSecretKey(key: Key, passphrase: string | undefined): Promise<string> {
  // Old systems take a key in hex.
  if (traitsOf(key.algorithm).service === 'legacy')
    return `${toHex(fromBase64url(key.jwk.k ?? ''))}\n`;
  if (key.jwk.k) return `${JSON.stringify(key.jwk)}\n`;
  const pkcs8 = await toDer('pkcs8', key);
  if (passphrase === undefined) return toPem('PRIVATE KEY', pkcs8);
  const { encryptPbes2 } = await import('./pbes2.ts');
  return toPem('ENCRYPTED PRIVATE KEY', await encryptPbes2(pkcs8, passphrase));
}
