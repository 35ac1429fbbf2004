import type { Bytes } from '../../protocol/bytes.ts';
import type { Algorithm, HashAlgorithm, KeyAlgorithm } from '../algorithms.ts';
import type { Data } from '../data.ts';

/** A key that is ready for use. It has only the operations of its algorithm and its half. */
export interface ModuleKey {
  encipher?(plain: Bytes, associated: Bytes): Promise<Bytes>;
  /** Undefined for a ciphertext that does not open. */
  decipher?(cipher: Bytes, associated: Bytes): Promise<Bytes | undefined>;
  /** A signature or a MAC. */
  sign?(message: Bytes, options: SignatureOptions): Promise<Bytes>;
  verify?(message: Bytes, signature: Bytes, options: SignatureOptions): Promise<boolean>;
}

export interface SignatureOptions {
  /** SHA-256 by default, and SHA-384 for P-384. Ed25519 has its own, and ignores this. */
  hash?: HashAlgorithm;
  /** How an ECDSA signature is made: `raw` as in JOSE (the default), or `der` as in OpenSSL. */
  format?: 'raw' | 'der';
}

/**
 * The arithmetic beneath CryptoMan. It knows no vault, id or user, and every key comes to it as a
 * JWK, with or without its private half.
 */
export interface CryptoModule {
  supports(algorithm: Algorithm): Promise<boolean>;
  /** The same seed gives the same key. RSA takes none. */
  generateKey(algorithm: KeyAlgorithm, bits: number, seed: Bytes): Promise<JsonWebKey>;
  loadKey(algorithm: KeyAlgorithm, jwk: JsonWebKey): Promise<ModuleKey>;
  hash(algorithm: HashAlgorithm, data: Data): Promise<Bytes>;
}
