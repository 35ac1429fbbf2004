import {
  traitsOf,
  type HashAlgorithm,
  type Service,
  type SymmetricAlgorithm,
} from '../primitives/algorithms.ts';
import { readAll, type Data } from '../primitives/data.ts';
import { checkLength } from '../primitives/key-length.ts';
import type { ModuleKey, SignatureOptions } from '../primitives/module/module.ts';
import { fromBase64url, toBase64url, utf8, type Bytes } from '../protocol/bytes.ts';
import { TinguinError } from '../protocol/errors.ts';
import { MAX_MESSAGE_BYTES } from '../protocol/limits.ts';
import { checkKeyInfo, type CryptoKeyInfo } from '../vault/keys/key-info.ts';
import { generate, type KeyOptions, type Parts } from './key-services.ts';

export interface CipherOptions {
  /** Authenticated but not enciphered, with AES-GCM. Deciphering needs the same. */
  associatedData?: Data;
}

/** Asks `pkEncipher` for a new key. It is AES-GCM by default, and stored only if `store` says so. */
export interface MakeConvKey extends KeyOptions {
  makeConvKey: true;
  algorithm?: SymmetricAlgorithm;
}

/** CryptoMan's calls that use keys. All but `generateHash` read their data whole, up to 256 MiB. */
export interface MessageServices {
  /** Hashes a message. A Blob or stream of any size is read in constant memory. */
  generateHash(algorithm: HashAlgorithm, message: Data): Promise<Bytes>;
  /**
   * Encrypts a message with a symmetric key. The result begins with a random nonce.
   *
   * ```ts
   * const key = await CryptoMan.generateSymKey();
   * const cipher = await CryptoMan.encipher('A secret', key);
   * const plain = await CryptoMan.decipher(cipher, key);
   * ```
   */
  encipher(message: Data, keyInfo: CryptoKeyInfo, options?: CipherOptions): Promise<Bytes>;
  /**
   * Decrypts the result of `encipher`.
   *
   * @throws `damaged` if the ciphertext was changed. AES-CBC does not detect most changes.
   */
  decipher(cipher: Data, keyInfo: CryptoKeyInfo, options?: CipherOptions): Promise<Bytes>;
  /**
   * Enciphers a symmetric key for the holder of a key pair.
   *
   * ```ts
   * const { cipher, convKeyInfo } = await CryptoMan.pkEncipher({ makeConvKey: true }, pubKeyInfo);
   * ```
   */
  pkEncipher(
    convKeyInfo: CryptoKeyInfo | MakeConvKey,
    pubKeyInfo: CryptoKeyInfo,
  ): Promise<{ cipher: Bytes; convKeyInfo: CryptoKeyInfo }>;
  /**
   * Decrypts a symmetric key that `pkEncipher` encrypted. The key is stored only if `store` is
   * true.
   */
  pkDecipher(
    cipher: Data,
    keyInfo: CryptoKeyInfo,
    options?: Pick<MakeConvKey, 'algorithm' | 'name' | 'store'>,
  ): Promise<CryptoKeyInfo>;
  /**
   * Signs a message with the private key of a signing pair.
   *
   * ```ts
   * const { secKeyInfo, pubKeyInfo } = await CryptoMan.generatePubKeyPair('RSA-PSS');
   * const signature = await CryptoMan.generateSignature('An order', secKeyInfo);
   * const isValid = await CryptoMan.verifySignature('An order', signature, pubKeyInfo);
   * ```
   */
  generateSignature(
    message: Data,
    keyInfo: CryptoKeyInfo,
    options?: SignatureOptions,
  ): Promise<Bytes>;
  /** Checks a signature with either key of the pair. An ECDSA signature may be raw or DER. */
  verifySignature(
    message: Data,
    signature: Data,
    keyInfo: CryptoKeyInfo,
    options?: Pick<SignatureOptions, 'hash'>,
  ): Promise<boolean>;
  /** Computes a message authentication code (MAC) with a MAC key. */
  generateMAC(message: Data, keyInfo: CryptoKeyInfo): Promise<Bytes>;
  /** Checks that `mac` is the message's authentication code under this key. */
  verifyMAC(message: Data, mac: Data, keyInfo: CryptoKeyInfo): Promise<boolean>;
}

const PURPOSES = {
  cipher: 'enciphering data',
  mac: 'MACs',
  'pk-cipher': 'enciphering keys',
  signature: 'signatures',
  hash: 'hashing',
  legacy: 'the legacy service calls',
};

/** A nonce, padding and a tag. */
const CIPHER_OVERHEAD = 32;
const NOTHING = new Uint8Array();

function opened(plain: Bytes | undefined): Bytes {
  if (plain) return plain;
  throw new TinguinError('damaged', 'The ciphertext is damaged, or was made for another key.');
}

export function messageServices(parts: Parts): MessageServices {
  const { keys, module } = parts;

  /** A key serves one purpose, so it has all the operations that its caller needs. */
  function keyFor(
    service: Service,
    info: CryptoKeyInfo,
    half: 'secret' | 'public' = 'secret',
  ): Promise<Required<ModuleKey>> {
    checkKeyInfo(info);
    const own = traitsOf(info.algorithm).service;
    if (own !== service) {
      const message = `“${info.name}” is a key for ${PURPOSES[own]}, not for ${PURPOSES[service]}.`;
      throw new TinguinError('wrong-purpose', message);
    }
    if (half === 'secret' && info.type === 'public') {
      throw new TinguinError(
        'wrong-purpose',
        `“${info.name}” is a public key. This needs the secret one.`,
      );
    }
    return (half === 'secret' ? keys.load(info) : keys.loadPublic(info)) as Promise<
      Required<ModuleKey>
    >;
  }

  const context = (algorithm: string): Bytes => utf8(`tinguin/key/${algorithm}`);

  return {
    async generateHash(algorithm, message) {
      traitsOf(algorithm, 'hash');
      return module.hash(algorithm, message);
    },
    async encipher(message, info, { associatedData = NOTHING } = {}) {
      const key = await keyFor('cipher', info);
      return key.encipher(await readAll(message), await readAll(associatedData));
    },
    async decipher(cipher, info, { associatedData = NOTHING } = {}) {
      const key = await keyFor('cipher', info);
      const bytes = await readAll(cipher, MAX_MESSAGE_BYTES + CIPHER_OVERHEAD);
      return opened(await key.decipher(bytes, await readAll(associatedData)));
    },
    async pkEncipher(conv, pubKeyInfo) {
      const key = await keyFor('pk-cipher', pubKeyInfo, 'public');
      const { algorithm = 'AES-GCM' } = conv;
      if (traitsOf(algorithm).family) {
        throw new TinguinError('wrong-purpose', 'pkEncipher enciphers only symmetric keys.');
      }
      if ('makeConvKey' in conv && conv.store) parts.vault.authorize('generateSymKey');
      const convKeyInfo =
        'makeConvKey' in conv ? await generate(parts, algorithm, { store: false, ...conv }) : conv;
      const { k = '' } = (await keys.read(convKeyInfo)).jwk;
      const cipher = await key
        .encipher(fromBase64url(k), context(algorithm))
        .catch((cause: unknown) => {
          throw new TinguinError('unsupported', `“${pubKeyInfo.name}” cannot encipher this key.`, {
            cause,
          });
        });
      return { cipher, convKeyInfo };
    },
    async pkDecipher(cipher, info, { algorithm = 'AES-GCM', name, store = false } = {}) {
      traitsOf(algorithm, 'cipher', 'mac');
      const key = await keyFor('pk-cipher', info);
      const jwk = {
        kty: 'oct',
        k: toBase64url(opened(await key.decipher(await readAll(cipher), context(algorithm)))),
      };
      checkLength(algorithm, jwk);
      const [convKeyInfo] = await keys.add([{ algorithm, jwk, name }], store);
      return convKeyInfo as CryptoKeyInfo;
    },
    async generateSignature(message, info, options = {}) {
      return (await keyFor('signature', info)).sign(await readAll(message), options);
    },
    async verifySignature(message, signature, info, options = {}) {
      const key = await keyFor('signature', info, 'public');
      return key.verify(await readAll(message), await readAll(signature), options);
    },
    generateMAC: async (message, info) =>
      (await keyFor('mac', info)).sign(await readAll(message), {}),
    async verifyMAC(message, mac, info) {
      return (await keyFor('mac', info)).verify(await readAll(message), await readAll(mac), {});
    },
  };
}
