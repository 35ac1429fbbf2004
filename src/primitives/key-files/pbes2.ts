import { cbc } from '@noble/ciphers/aes.js';
import { Integer, Null, ObjectIdentifier, OctetString, Sequence } from 'asn1js';
import { utf8, type Bytes } from '../../protocol/bytes.ts';
import { TinguinError } from '../../protocol/errors.ts';
import { systemRandom } from '../random.ts';
import { newAllowance, type Allowance } from './allowance.ts';
import { childrenOf, numberOf, octetsOf, oidOf, parseDer, shapeOf, type Node } from './asn1.ts';
import { notOpenedBy } from './password-errors.ts';

// RFC 8018.
export const PBES2 = '1.2.840.113549.1.5.13';
const PBKDF2 = '1.2.840.113549.1.5.12';
const SCRYPT = '1.3.6.1.4.1.11591.4.11';
const HMAC_SHA_256 = '1.2.840.113549.2.9';
const AES_256_CBC = '2.16.840.1.101.3.4.1.42';
const TRIPLE_DES_CBC = '1.2.840.113549.3.7';

const HASHES: Partial<Record<string, string>> = {
  '1.2.840.113549.2.7': 'SHA-1',
  [HMAC_SHA_256]: 'SHA-256',
  '1.2.840.113549.2.10': 'SHA-384',
  '1.2.840.113549.2.11': 'SHA-512',
};

const KEY_BYTES: Partial<Record<string, number>> = {
  '2.16.840.1.101.3.4.1.2': 16,
  '2.16.840.1.101.3.4.1.22': 24,
  [AES_256_CBC]: 32,
  // `openssl req` still writes this.
  [TRIPLE_DES_CBC]: 24,
};

const ITERATIONS = 600_000;
const ADVICE = 'Convert it: openssl pkcs8 -topk8 -v2 aes256 -in FILE';

interface Opening {
  password: string;
  spend: Allowance;
  /** What to do about a scheme that is not supported. */
  advice: string;
}

function otherScheme(name: string, advice: string): TinguinError {
  return new TinguinError('unsupported', `This key is encrypted with ${name}. ${advice}`);
}

async function pbkdf2(
  password: string,
  options: Omit<Pbkdf2Params, 'name'>,
  length: number,
): Promise<Bytes> {
  // Not every WebCrypto takes an empty key. HMAC pads its key with zeros, so one zero is the same.
  const material = await crypto.subtle.importKey('raw', utf8(password || '\0'), 'PBKDF2', false, [
    'deriveBits',
  ]);
  return new Uint8Array(
    await crypto.subtle.deriveBits({ name: 'PBKDF2', ...options }, material, 8 * length),
  );
}

async function deriveKey(
  [id, parameters]: Node[],
  length: number,
  { password, spend, advice }: Opening,
): Promise<Uint8Array> {
  const [salt, count, ...more] = childrenOf(parameters);
  if (oidOf(id) === SCRYPT) {
    const [N, r, p] = [count, ...more].map(numberOf) as [number, number, number];
    spend(N * r * p, 'blocks of scrypt');
    const { scryptAsync } = await import('@noble/hashes/scrypt.js');
    return scryptAsync(utf8(password), octetsOf(salt), { N, r, p, dkLen: length });
  }
  const prf = more.find(({ idBlock }) => idBlock.isConstructed);
  const hash = prf ? HASHES[oidOf(childrenOf(prf)[0])] : 'SHA-1';
  if (oidOf(id) !== PBKDF2 || !hash) throw otherScheme('an unknown key derivation', advice);
  spend(numberOf(count), 'rounds of PBKDF2');
  return pbkdf2(password, { hash, salt: octetsOf(salt), iterations: numberOf(count) }, length);
}

/** Undefined if the padding is wrong, as it mostly is under a wrong password. */
export async function decipherPbes2(
  parameters: Node | undefined,
  cipher: Bytes,
  opening: Opening,
): Promise<Uint8Array | undefined> {
  const [derivation, scheme] = childrenOf(parameters);
  const [cipherId, ivNode] = childrenOf(scheme);
  const length = KEY_BYTES[oidOf(cipherId)];
  if (!length) throw otherScheme(`the cipher ${oidOf(cipherId)}`, opening.advice);
  const key = await deriveKey(childrenOf(derivation), length, opening);
  const iv = octetsOf(ivNode);
  const legacy = oidOf(cipherId) === TRIPLE_DES_CBC && (await import('../legacy/ciphers.ts'));
  try {
    return legacy
      ? await legacy.decipher(cipher, { algorithm: '3DES', mode: 'CBC', key, iv })
      : cbc(key, iv).decrypt(cipher);
  } catch {
    return undefined;
  }
}

/** From the members of an EncryptedPrivateKeyInfo to those of the PrivateKeyInfo inside. */
export async function decryptPbes2([algorithm, content]: Node[], password = ''): Promise<Node[]> {
  const [id, parameters] = childrenOf(algorithm);
  if (oidOf(id) !== PBES2) throw otherScheme('PBES1 or a PKCS#12 scheme', ADVICE);
  const plain = await decipherPbes2(parameters, octetsOf(content), {
    password,
    spend: newAllowance(ADVICE),
    advice: ADVICE,
  });
  try {
    const root = plain && parseDer(plain);
    if (root && shapeOf(root).startsWith('2,16,4')) return childrenOf(root);
  } catch {
    // CBC cannot tell a wrong password from a damaged file.
  }
  throw notOpenedBy(password);
}

/** PBKDF2 with SHA-256, and AES-256-CBC: what every OpenSSL reads. */
export async function encryptPbes2(pkcs8: Uint8Array, password: string): Promise<Bytes> {
  const [salt, iv] = [systemRandom(16), systemRandom(16)];
  const key = await pbkdf2(password, { hash: 'SHA-256', salt, iterations: ITERATIONS }, 32);
  const list = (...value: Node[]): Node => new Sequence({ value });
  const named = (value: string, parameters: Node): Node =>
    list(new ObjectIdentifier({ value }), parameters);
  const octets = (valueHex: Uint8Array): Node => new OctetString({ valueHex });

  const derivation = list(
    octets(salt),
    new Integer({ value: ITERATIONS }),
    named(HMAC_SHA_256, new Null()),
  );
  const scheme = named(PBES2, list(named(PBKDF2, derivation), named(AES_256_CBC, octets(iv))));
  return new Uint8Array(list(scheme, octets(cbc(key, iv).encrypt(pkcs8))).toBER());
}
