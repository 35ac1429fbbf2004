import * as v from 'valibot';
import { traitsOf, type AlgorithmFor } from '../primitives/algorithms.ts';
import { fingerprintOf, publicJwk } from '../primitives/jwk.ts';
import { checkLength } from '../primitives/key-length.ts';
import type { ModuleKey } from '../primitives/module/module.ts';
import { webCryptoModule } from '../primitives/module/web-crypto.ts';
import type { Bytes } from '../protocol/bytes.ts';
import { MAX_CHAIN_CERTIFICATES } from '../protocol/limits.ts';
import { badMessage } from './wire.ts';

/** A key that this side can prove itself with. */
export interface Credential {
  algorithm: AlgorithmFor<'signature'>;
  publicKey: JsonWebKey;
  /** Its certificate and those above it, as PEM. */
  chain: string[];
  sign(message: Bytes): Promise<Bytes>;
}

/** Whom a session is with. Only the key is proved; the caller's check decides what it is worth. */
export interface Partner {
  /** As the partner calls itself. */
  name: string;
  algorithm: AlgorithmFor<'signature'>;
  publicKey: JsonWebKey;
  /** The RFC 7638 thumbprint. */
  keyId: string;
  chain: string[];
}

export const jwkSchema = v.pipe(
  v.record(v.string(), v.string()),
  v.transform((jwk) => publicJwk(jwk)),
);

export const offeredKeySchema = v.object({
  algorithm: v.string(),
  publicKey: jwkSchema,
  chain: v.pipe(v.array(v.string()), v.maxLength(MAX_CHAIN_CERTIFICATES)),
});

export async function credentialOf(
  algorithm: Credential['algorithm'],
  jwk: JsonWebKey,
  chain: string[] = [],
): Promise<Credential> {
  const key = (await webCryptoModule.loadKey(algorithm, jwk)) as Required<ModuleKey>;
  return { algorithm, publicKey: publicJwk(jwk), chain, sign: (message) => key.sign(message, {}) };
}

/** A partner's public key, which must be of the agreed kind and strength. */
export async function loadPartnersKey(
  algorithm: AlgorithmFor<'signature' | 'pk-cipher'>,
  jwk: JsonWebKey | undefined,
): Promise<Required<ModuleKey>> {
  try {
    if (!jwk || traitsOf(algorithm).family !== (jwk.crv ?? jwk.kty))
      throw new TypeError('It is of another kind.');
    checkLength(algorithm, jwk);
    return (await webCryptoModule.loadKey(algorithm, jwk)) as Required<ModuleKey>;
  } catch {
    throw badMessage(`has no usable key for ${algorithm}`);
  }
}

export async function partnerFrom(
  name: string,
  keys: v.InferOutput<typeof offeredKeySchema>[],
  algorithm: Partner['algorithm'],
): Promise<Partner> {
  const { publicKey = {}, chain = [] } = keys.find((key) => key.algorithm === algorithm) ?? {};
  return { name, algorithm, publicKey, chain, keyId: await fingerprintOf(publicKey) };
}
