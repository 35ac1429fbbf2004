import { RsaSaPssParams } from '@peculiar/asn1-rsa';
import { AlgorithmIdentifier } from '@peculiar/asn1-x509';
import type { AlgorithmFor, HashAlgorithm } from '../../primitives/algorithms.ts';
import { bareJwk, publicJwk } from '../../primitives/jwk.ts';
import { readDerKey } from '../../primitives/key-files/der.ts';
import { decodePemBlock, findPemBlocks } from '../../primitives/key-files/pem.ts';
import { writePublicKey } from '../../primitives/key-files/write-key-file.ts';
import { checkLength } from '../../primitives/key-length.ts';
import { loadSignatureKey } from '../../primitives/module/pairs.ts';
import type { Bytes } from '../../protocol/bytes.ts';
import { TinguinError } from '../../protocol/errors.ts';
import { decode } from './der-files.ts';
import { verifyP521 } from './p521.ts';

type Scheme = 'ECDSA' | 'RSA-PKCS1' | 'RSA-PSS' | 'Ed25519';

/** SHA-1 is not among them. */
const SCHEMES: [oid: string, Scheme, HashAlgorithm][] = [
  ['1.2.840.10045.4.3.2', 'ECDSA', 'SHA-256'],
  ['1.2.840.10045.4.3.3', 'ECDSA', 'SHA-384'],
  ['1.2.840.10045.4.3.4', 'ECDSA', 'SHA-512'],
  ['1.2.840.113549.1.1.11', 'RSA-PKCS1', 'SHA-256'],
  ['1.2.840.113549.1.1.12', 'RSA-PKCS1', 'SHA-384'],
  ['1.2.840.113549.1.1.13', 'RSA-PKCS1', 'SHA-512'],
  ['1.3.101.112', 'Ed25519', 'SHA-256'],
];
const RSA_PSS = '1.2.840.113549.1.1.10';
const PSS_HASHES: Partial<Record<string, HashAlgorithm>> = {
  '2.16.840.1.101.3.4.2.1': 'SHA-256',
  '2.16.840.1.101.3.4.2.2': 'SHA-384',
  '2.16.840.1.101.3.4.2.3': 'SHA-512',
};

/** What certificates, CRLs and requests have in common. */
export interface Signed {
  content: ArrayBuffer | Bytes | undefined;
  algorithm: AlgorithmIdentifier;
  signature: ArrayBuffer;
}

export interface Signer {
  algorithm: AlgorithmIdentifier;
  spki: Bytes;
  sign(content: Bytes): Promise<Bytes>;
}

/** How a key signs in X.509, whatever else it is for. */
export function signingAlgorithmOf({ kty, crv = '' }: JsonWebKey): AlgorithmFor<'signature'> {
  if (kty === 'RSA') return 'RSA-PKCS1';
  if (crv === 'Ed25519') return crv;
  if (crv === 'P-256' || crv === 'P-384') return `ECDSA-${crv}`;
  throw new TinguinError(
    'wrong-purpose',
    'This key cannot sign, so it cannot prove that you hold it.',
  );
}

/** Undefined for a kind of key that TINGUIN lacks. */
export function publicKeyIn(spki: Bytes): Promise<JsonWebKey | undefined> {
  return readDerKey(spki, undefined).then(bareJwk, () => undefined);
}

export async function signerFor(jwk: JsonWebKey): Promise<Signer> {
  const name = signingAlgorithmOf(jwk);
  const key = await loadSignatureKey(name, jwk);
  const sign = key.sign?.bind(key);
  const hash = jwk.crv === 'P-384' ? 'SHA-384' : 'SHA-256';
  const [oid] = SCHEMES.find((each) => name.startsWith(each[1]) && each[2] === hash) ?? [];
  const [spki] = findPemBlocks(await writePublicKey({ algorithm: name, jwk: publicJwk(jwk) })).map(
    decodePemBlock,
  );
  if (!sign || !spki)
    throw new TinguinError('wrong-purpose', 'This needs the secret half of the key.');
  return {
    algorithm: new AlgorithmIdentifier({
      algorithm: oid,
      parameters: jwk.kty === 'RSA' ? null : undefined,
    }),
    spki,
    sign: (content) => sign(content, { hash, format: 'der' }),
  };
}

function schemeOf({ algorithm, parameters }: AlgorithmIdentifier): [Scheme, HashAlgorithm] {
  const known = SCHEMES.find(([oid]) => oid === algorithm);
  if (known) return [known[1], known[2]];
  const hash =
    algorithm === RSA_PSS &&
    parameters &&
    PSS_HASHES[decode(parameters, RsaSaPssParams, 'certificate').hashAlgorithm.algorithm];
  if (hash) return ['RSA-PSS', hash];
  throw new TinguinError(
    'unsupported',
    `The signature algorithm ${algorithm} is too weak, or unknown.`,
  );
}

/** @throws `unsupported` for a weak or unknown algorithm or key. */
export async function isSignedBy(
  { content, algorithm, signature }: Signed,
  jwk: JsonWebKey | undefined,
): Promise<boolean> {
  if (!jwk)
    throw new TinguinError(
      'unsupported',
      "The signer's key is not RSA, P-256, P-384, P-521 or Ed25519.",
    );
  const [scheme, hash] = schemeOf(algorithm);
  if (content && jwk.crv === 'P-521')
    return (
      scheme === 'ECDSA' &&
      verifyP521(jwk, hash, new Uint8Array(content), new Uint8Array(signature))
    );
  const own = jwk.kty === 'RSA' && scheme === 'RSA-PSS' ? scheme : signingAlgorithmOf(jwk);
  if (!content || !own.startsWith(scheme)) return false;
  checkLength(own, jwk);
  const key = await loadSignatureKey(own, jwk).catch(() => undefined);
  return key?.verify?.(new Uint8Array(content), new Uint8Array(signature), { hash }) ?? false;
}
