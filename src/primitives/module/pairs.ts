import type { Bytes } from '../../protocol/bytes.ts';
import { algorithmsFor, traitsOf, type AlgorithmFor, type HashAlgorithm } from '../algorithms.ts';
import { bitsOf, publicJwk } from '../jwk.ts';
import type { ModuleKey, SignatureOptions } from './module.ts';
import { orUndefined } from './symmetric.ts';

export const WEB_CRYPTO_NAMES = {
  'HPKE-X25519': 'X25519',
  'HPKE-P-256': 'ECDH',
  'RSA-OAEP': 'RSA-OAEP',
  'ECDSA-P-256': 'ECDSA',
  'ECDSA-P-384': 'ECDSA',
  Ed25519: 'Ed25519',
  'RSA-PSS': 'RSA-PSS',
  'RSA-PKCS1': 'RSASSA-PKCS1-v1_5',
};

interface Pair {
  publicKey: CryptoKey;
  privateKey: CryptoKey | undefined;
}

export async function importPair(
  jwk: JsonWebKey,
  algorithm: { name: string; hash?: string },
  publicUse: KeyUsage[],
  privateUse: KeyUsage[],
): Promise<Pair> {
  const parameters = { ...algorithm, namedCurve: jwk.crv };
  const load = (half: JsonWebKey, usages: KeyUsage[]): Promise<CryptoKey> =>
    crypto.subtle.importKey('jwk', half, parameters, half.d === undefined, usages);
  return {
    publicKey: await load(publicJwk(jwk), publicUse),
    privateKey: jwk.d === undefined ? undefined : await load(jwk, privateUse),
  };
}

/** With SHA-256. `associated` is not used as a label, so that any OAEP can read the result. */
export async function loadRsaOaep(jwk: JsonWebKey): Promise<ModuleKey> {
  const oaep = { name: 'RSA-OAEP', hash: 'SHA-256' };
  const { publicKey, privateKey } = await importPair(jwk, oaep, ['encrypt'], ['decrypt']);
  return {
    encipher: async (plain) => new Uint8Array(await crypto.subtle.encrypt(oaep, publicKey, plain)),
    decipher:
      privateKey && ((cipher) => orUndefined(crypto.subtle.decrypt(oaep, privateKey, cipher))),
  };
}

export async function loadSignatureKey(
  algorithm: AlgorithmFor<'signature'>,
  jwk: JsonWebKey,
): Promise<ModuleKey> {
  const name = WEB_CRYPTO_NAMES[algorithm];
  const bits = bitsOf(jwk);
  const usual: HashAlgorithm = jwk.crv === 'P-384' ? 'SHA-384' : 'SHA-256';
  const load = (hash: string): Promise<Pair> =>
    importPair(jwk, { name, hash }, ['verify'], ['sign']);
  const pair = await load(usual);
  // WebCrypto binds an RSA key to one hash.
  const others = jwk.kty === 'RSA' ? algorithmsFor('hash').filter((hash) => hash !== usual) : [];
  const byHash = new Map(
    await Promise.all(others.map(async (hash) => [hash, await load(hash)] as const)),
  );

  function prepare({ hash = usual }: SignatureOptions): [Pair, RsaPssParams & EcdsaParams] {
    const saltLength = traitsOf(hash, 'hash').bits[0] / 8;
    return [byHash.get(hash) ?? pair, { name, hash, saltLength }];
  }

  async function sign(message: Bytes, options: SignatureOptions): Promise<Bytes> {
    const [{ privateKey }, parameters] = prepare(options);
    const raw = new Uint8Array(
      await crypto.subtle.sign(parameters, privateKey as CryptoKey, message),
    );
    if (name !== 'ECDSA' || options.format !== 'der') return raw;
    return (await import('./curves.ts')).signatureToDer(bits, raw);
  }

  async function verify(
    message: Bytes,
    signature: Bytes,
    options: SignatureOptions,
  ): Promise<boolean> {
    const [{ publicKey }, parameters] = prepare(options);
    const check = (bytes: Bytes, more = {}): Promise<boolean> =>
      crypto.subtle
        .verify({ ...parameters, ...more }, publicKey, bytes, message)
        .catch(() => false);
    if (await check(signature)) return true;
    if (name === 'RSA-PSS') {
      // OpenSSL's salt is, unless it is told otherwise, as long as the key allows.
      return check(signature, {
        saltLength: Math.ceil((bits - 1) / 8) - parameters.saltLength - 2,
      });
    }
    const raw = name === 'ECDSA' && (await import('./curves.ts')).signatureFromDer(bits, signature);
    return raw ? check(raw) : false;
  }

  return { sign: pair.privateKey && sign, verify };
}
