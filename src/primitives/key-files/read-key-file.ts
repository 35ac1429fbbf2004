import * as v from 'valibot';
import { concat, fromBase64, fromBase64url, toBase64url } from '../../protocol/bytes.ts';
import { TinguinError } from '../../protocol/errors.ts';
import { decodeText } from '../../protocol/text/decode-text.ts';
import { parseOrUndefined } from '../../protocol/text/json.ts';
import { fingerprintOf } from '../jwk.ts';
import { CURVES, jwkFromPoint, jwkFromSecret, type Curve } from '../module/curves.ts';
import { asPkcs12 } from './as-pkcs12.ts';
import { otherFormat, otherKind, readDerKey } from './der.ts';
import { findSshKeys } from './find-ssh-keys.ts';
import { decodePemBlock, findPemBlocks, type PemBlock } from './pem.ts';
import type { KeyFile } from './pkcs12.ts';

const KEY_LABEL = /^((ENCRYPTED|RSA|EC|DSA) )?(PRIVATE|PUBLIC) KEY$/;
const DER_SEQUENCE = 0x30;
/** Each key may cost a key derivation. */
const MAX_KEYS = 100;

const KNOWN_OTHERS: [RegExp, string, string?][] = [
  [/PuTTY-User-Key-File/, 'a PuTTY key'],
  [/BEGIN PGP /, 'an OpenPGP block'],
  [/AGE-SECRET-KEY-|^age1/m, 'an age key'],
  [/"tinguin-backup"/, 'a TINGUIN backup', 'Restore it under Settings.'],
];

function checkCount(keys: readonly unknown[]): void {
  if (keys.length <= MAX_KEYS) return;
  throw new TinguinError('too-large', `The file is over the limit of ${MAX_KEYS} keys.`);
}

async function fromPem(blocks: PemBlock[], password: string | undefined): Promise<JsonWebKey[]> {
  const keys: JsonWebKey[] = [];
  for (const block of blocks) {
    if (block.body.includes('Proc-Type')) {
      throw otherFormat(
        "a key in OpenSSL's old encrypted PEM",
        'Convert it: openssl pkcs8 -topk8 -in FILE',
      );
    }
    keys.push(await readDerKey(decodePemBlock(block), password));
  }
  return keys;
}

const number = v.pipe(
  v.string(),
  v.transform(fromBase64),
  v.instance(Uint8Array),
  v.minLength(1),
  v.transform((bytes) => toBase64url(bytes)),
);
const jwkSchema = v.object({
  kty: v.picklist(['RSA', 'EC', 'OKP', 'oct']),
  ...v.entriesFromList(['crv', 'alg', 'use'], v.optional(v.string())),
  ...v.entriesFromList(
    ['k', 'x', 'y', 'n', 'e', 'd', 'p', 'q', 'dp', 'dq', 'qi'],
    v.optional(number),
  ),
});

/** A curve key is built anew from its secret, so that its halves are sure to belong together. */
function checkedJwk(input: unknown): JsonWebKey {
  const jwk = v.parse(jwkSchema, input);
  const { kty, crv = '', alg, use, d, x = '', y } = jwk;
  if (kty === 'oct') return { kty, alg, k: v.parse(v.string(), jwk.k) };
  if (kty === 'RSA') return { ...jwk, n: v.parse(v.string(), jwk.n) };
  if (!Object.hasOwn(CURVES, crv))
    throw otherKind(`on the curve ${crv.replace(/[^\w-]/g, '').slice(0, 20)}`);
  const point = y
    ? concat([Uint8Array.of(4), fromBase64url(x), fromBase64url(y)])
    : fromBase64url(x);
  const built = d
    ? jwkFromSecret(crv as Curve, fromBase64url(d))
    : jwkFromPoint(crv as Curve, point);
  if (built.x !== x) throw new RangeError('The halves differ.');
  return { ...built, alg, use };
}

function fromJson(text: string): JsonWebKey[] {
  const json = parseOrUndefined(text.slice(text.indexOf('{'), text.lastIndexOf('}') + 1));
  const keys = v.is(v.object({ keys: v.array(v.unknown()) }), json) ? json.keys : [json];
  checkCount(keys);
  try {
    return keys.map(checkedJwk);
  } catch (error) {
    if (error instanceof TinguinError) throw error;
    // The cause could quote the key.
    throw new TinguinError('damaged', 'The JWK in this file is damaged or cut short.');
  }
}

async function findKeys(bytes: Uint8Array, password: string | undefined): Promise<JsonWebKey[]> {
  const text = decodeText(bytes);
  const blocks = findPemBlocks(text);
  const keyBlocks = blocks.filter(({ label }) => KEY_LABEL.test(label));
  const sshKeys = findSshKeys(text, blocks);
  checkCount([...keyBlocks, ...sshKeys]);
  if (sshKeys.length > 0) {
    const { readSshKeys } = await import('./openssh.ts');
    return [...(await fromPem(keyBlocks, password)), ...(await readSshKeys(sshKeys, password))];
  }
  if (keyBlocks.length > 0) return fromPem(keyBlocks, password);
  if (text.includes('"kty"')) return fromJson(text);
  const other = KNOWN_OTHERS.find(([pattern]) => pattern.test(text));
  if (other) throw otherFormat(other[1], other[2]);
  if (blocks[0]) throw otherFormat(`a ${blocks[0].label} block, not a key`);
  const der = [fromBase64(text), bytes].find((each) => each?.[0] === DER_SEQUENCE);
  return der ? [await readDerKey(der, password)] : [];
}

async function onceEach(found: JsonWebKey[]): Promise<JsonWebKey[]> {
  const keys = new Map<string, JsonWebKey>();
  for (const jwk of found) {
    const fingerprint = await fingerprintOf(jwk);
    if (jwk.d || !keys.has(fingerprint)) keys.set(fingerprint, jwk);
  }
  return [...keys.values()];
}

/** Every key in a file, once each. Only a PKCS#12 file gives certificates, and it may give no key. */
export async function openKeyFile(bytes: Uint8Array, password?: string): Promise<KeyFile> {
  const pkcs12 = asPkcs12(bytes);
  const { keys, certificates } = pkcs12
    ? await (await import('./pkcs12.ts')).readPkcs12(pkcs12, password)
    : { keys: await findKeys(bytes, password), certificates: [] };
  if (keys.length + certificates.length > 0) return { keys: await onceEach(keys), certificates };
  if (pkcs12)
    throw otherFormat('a PKCS#12 file with no key and no certificate', 'Export it again.');
  throw otherFormat(bytes.length === 0 ? 'an empty file' : 'no key file');
}

/** @throws `wrong-format` if the file has certificates only. */
export function keysOf({ keys }: KeyFile): JsonWebKey[] {
  if (keys.length > 0) return keys;
  throw otherFormat(
    'a PKCS#12 file with certificates, but no key',
    'Import it under Certificates.',
  );
}

/** Every key in a file, once each. Certificates and other blocks beside them are passed over. */
export async function readKeyFile(bytes: Uint8Array, password?: string): Promise<JsonWebKey[]> {
  return keysOf(await openKeyFile(bytes, password));
}
