// The MAC and the ciphers that use PKCS#12's own key derivation: RFC 7292, appendices B and C.
import forge, { type ByteBuffer } from 'node-forge/lib/forge.js';
import 'node-forge/lib/pbe.js';
import 'node-forge/lib/sha1.js';
import 'node-forge/lib/sha256.js';
import 'node-forge/lib/sha512.js';
import type { Bytes } from '../../protocol/bytes.ts';
import { TinguinError } from '../../protocol/errors.ts';
import { decipher } from '../legacy/ciphers.ts';
import type { Allowance } from './allowance.ts';
import { childrenOf, numberOf, octetsOf, oidOf, type Node } from './asn1.ts';
import { decipherPbes2, PBES2 } from './pbes2.ts';

/** For a file with no password, OpenSSL derives keys from the empty text, and Windows from null. */
export interface Attempt {
  password: string | null;
  spend: Allowance;
}

type Hash = keyof typeof forge.md;

const HASHES: Partial<Record<string, Hash>> = {
  '1.3.14.3.2.26': 'sha1',
  '2.16.840.1.101.3.4.2.1': 'sha256',
  '2.16.840.1.101.3.4.2.2': 'sha384',
  '2.16.840.1.101.3.4.2.3': 'sha512',
};

/** Each with the bytes of its key. */
const CIPHERS: Partial<Record<string, ['3DES' | 'RC2', number]>> = {
  '1.2.840.113549.1.12.1.3': ['3DES', 24],
  '1.2.840.113549.1.12.1.4': ['3DES', 16],
  '1.2.840.113549.1.12.1.5': ['RC2', 16],
  '1.2.840.113549.1.12.1.6': ['RC2', 5],
};

const OTHERS: Partial<Record<string, string>> = {
  '1.2.840.113549.1.12.1.1': 'RC4',
  '1.2.840.113549.1.12.1.2': 'RC4',
  '1.2.840.113549.1.5.14': 'PBMAC1',
  '1.2.840.113549.2.5': 'MD5',
  '2.16.840.1.101.3.4.2.4': 'SHA-224',
};

const ADVICE = 'Export it again, with AES and SHA-256.';
const PURPOSES = { key: 1, iv: 2, mac: 3 };
const MAX_SALT_BYTES = 1024;

const toBuffer = (bytes: Uint8Array): ByteBuffer =>
  forge.util.createBuffer(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
const toBytes = (buffer: ByteBuffer): Bytes =>
  Uint8Array.from(buffer.getBytes(), (character) => character.charCodeAt(0));

function otherProtection(oid: string): TinguinError {
  const name = OTHERS[oid] ?? `the algorithm ${oid.slice(0, 40)}`;
  return new TinguinError('unsupported', `This PKCS#12 file is protected with ${name}. ${ADVICE}`);
}

function derive(
  { password, spend }: Attempt,
  [saltNode, count]: (Node | undefined)[],
  purpose: keyof typeof PURPOSES,
  hash: Hash,
  wanted?: number,
): Bytes {
  const [salt, digest] = [octetsOf(saltNode), forge.md[hash].create()];
  const [rounds, length] = [count ? numberOf(count) : 1, wanted ?? digest.digestLength];
  if (salt.length > MAX_SALT_BYTES) throw new RangeError('The salt is too long.');
  spend(rounds * Math.ceil(length / digest.digestLength), 'rounds of the PKCS#12 key derivation');
  return toBytes(
    forge.pbe.generatePkcs12Key(
      password,
      toBuffer(salt),
      PURPOSES[purpose],
      rounds,
      length,
      digest,
    ),
  );
}

export async function macHolds(macData: Node, content: Bytes, attempt: Attempt): Promise<boolean> {
  const [mac, ...parameters] = childrenOf(macData);
  const [algorithm, value] = childrenOf(mac);
  const oid = oidOf(childrenOf(algorithm)[0]);
  const hash = HASHES[oid];
  if (!hash) throw otherProtection(oid);
  const key = await crypto.subtle.importKey(
    'raw',
    derive(attempt, parameters, 'mac', hash),
    { name: 'HMAC', hash: hash.replace('sha', 'SHA-') },
    false,
    ['verify'],
  );
  return crypto.subtle.verify('HMAC', key, octetsOf(value), content);
}

/** Undefined if the padding is wrong, as it mostly is under a wrong password. */
export async function decipherPart(
  algorithm: Node | undefined,
  cipher: Bytes,
  attempt: Attempt,
): Promise<Uint8Array | undefined> {
  const [id, parameters] = childrenOf(algorithm);
  const oid = oidOf(id);
  if (oid === PBES2)
    return decipherPbes2(parameters, cipher, {
      ...attempt,
      password: attempt.password ?? '',
      advice: ADVICE,
    });
  const [name, length] = CIPHERS[oid] ?? [];
  if (!name) throw otherProtection(oid);
  const key = derive(attempt, childrenOf(parameters), 'key', 'sha1', length);
  const iv = derive(attempt, childrenOf(parameters), 'iv', 'sha1', 8);
  if (name === '3DES')
    return decipher(cipher, { algorithm: name, mode: 'CBC', key, iv }).catch(() => undefined);
  const rc2 = forge.rc2.createDecryptionCipher(toBuffer(key), 8 * key.length);
  rc2.start(toBuffer(iv));
  rc2.update(toBuffer(cipher));
  return rc2.finish() ? toBytes(rc2.output) : undefined;
}
