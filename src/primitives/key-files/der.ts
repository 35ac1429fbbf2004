import { toBase64url } from '../../protocol/bytes.ts';
import { TinguinError } from '../../protocol/errors.ts';
import { jwkFromPoint, jwkFromSecret, type Curve } from '../module/curves.ts';
import {
  bitStringOf,
  childrenOf,
  octetsOf,
  oidOf,
  parseDer,
  shapeOf,
  unsignedOf,
  type Node,
} from './asn1.ts';
import { decryptPbes2 } from './pbes2.ts';

const RSA = '1.2.840.113549.1.1.1';
const RSA_PSS = '1.2.840.113549.1.1.10';
const EC = '1.2.840.10045.2.1';

const CURVES: Partial<Record<string, Curve>> = {
  '1.2.840.10045.3.1.7': 'P-256',
  '1.3.132.0.34': 'P-384',
  '1.3.101.110': 'X25519',
  '1.3.101.112': 'Ed25519',
};

const OTHERS: Partial<Record<string, string>> = {
  '1.3.132.0.35': 'P-521',
  '1.3.132.0.10': 'secp256k1',
  '1.3.101.111': 'X448',
  '1.3.101.113': 'Ed448',
  '1.2.840.10040.4.1': 'DSA',
  '1.2.840.113549.1.3.1': 'Diffie-Hellman',
};

export function otherKind(kind: string): TinguinError {
  return new TinguinError(
    'unsupported',
    `This key is ${kind}. TINGUIN takes RSA, P-256, P-384, Ed25519 and X25519.`,
  );
}

export function otherFormat(
  what: string,
  advice = 'TINGUIN reads PKCS#8, PKCS#1, SEC1, SPKI, PKCS#12, OpenSSH and JWK.',
): TinguinError {
  return new TinguinError('wrong-format', `This is ${what}. ${advice}`);
}

function curveOf(node: Node | undefined): Curve {
  if (node?.idBlock.isConstructed) throw otherKind('on a curve given by its parameters');
  const oid = oidOf(node);
  const curve = CURVES[oid];
  if (curve) return curve;
  throw otherKind(OTHERS[oid] ?? `of the kind ${oid}`);
}

function rsaFrom(numbers: Node[], oid = RSA): JsonWebKey {
  const names = ['n', 'e', 'd', 'p', 'q', 'dp', 'dq', 'qi'].slice(0, numbers.length);
  const members = names.map((name, i) => [name, toBase64url(unsignedOf(numbers[i]))] as const);
  return { kty: 'RSA', ...Object.fromEntries(members), ...(oid === RSA_PSS && { alg: 'PS256' }) };
}

/** RFC 5915. Inside PKCS#8, the curve is named outside. */
function fromSec1(key: Node, curve?: Curve): JsonWebKey {
  const [, secret, parameters] = childrenOf(key);
  return jwkFromSecret(curve ?? curveOf(childrenOf(parameters)[0]), octetsOf(secret));
}

/** RFC 5958. */
export function fromPkcs8([, algorithm, content]: Node[]): JsonWebKey {
  const [id, parameters] = childrenOf(algorithm);
  const oid = oidOf(id);
  const inner = (): Node => parseDer(octetsOf(content));
  if (oid === RSA || oid === RSA_PSS) return rsaFrom(childrenOf(inner()).slice(1), oid);
  if (oid === EC) return fromSec1(inner(), curveOf(parameters));
  return jwkFromSecret(curveOf(id), octetsOf(inner()));
}

/** RFC 5280, section 4.1. */
function fromSpki([algorithm, key]: Node[]): JsonWebKey {
  const [id, parameters] = childrenOf(algorithm);
  const oid = oidOf(id);
  if (oid === RSA || oid === RSA_PSS) return rsaFrom(childrenOf(parseDer(bitStringOf(key))), oid);
  return jwkFromPoint(curveOf(oid === EC ? parameters : id), bitStringOf(key));
}

async function fromNode(root: Node, password: string | undefined): Promise<JsonWebKey> {
  const [shape, parts] = [shapeOf(root), childrenOf(root)];
  if (shape.startsWith('2,16,4')) return fromPkcs8(parts);
  if (shape.startsWith('2,4')) return fromSec1(root);
  if (shape === '16,3') return fromSpki(parts);
  if (shape === '2,2') return rsaFrom(parts);
  if (shape === '2,2,2,2,2,2,2,2,2') return rsaFrom(parts.slice(1));
  if (shape === '16,4') return fromPkcs8(await decryptPbes2(parts, password));
  if (shape === '2,2,2,2,2,2') throw otherKind('DSA');
  if (shape === '16,16,3')
    throw otherFormat('a certificate, a request for one or a CRL, not a key');
  throw new TypeError('The ASN.1 has another shape.');
}

/** A key in DER, known by its shape. No error quotes the input. */
export async function readDerKey(
  der: Uint8Array,
  password: string | undefined,
): Promise<JsonWebKey> {
  try {
    return await fromNode(parseDer(der), password);
  } catch (error) {
    if (error instanceof TinguinError) throw error;
    // The cause could quote the key.
    throw new TinguinError('damaged', 'The key in this file is damaged or cut short.');
  }
}
