// OpenSSH's PROTOCOL.key, and the public keys of RFC 4253, RFC 4716, RFC 5656 and RFC 8709.
import { cbc, ctr } from '@noble/ciphers/aes.js';
import { bytesToNumberBE, numberToVarBytesBE } from '@noble/curves/utils.js';
import * as P from 'micro-packed';
import { toBase64url, utf8 } from '../../protocol/bytes.ts';
import { TinguinError } from '../../protocol/errors.ts';
import { jwkFromPoint, jwkFromSecret } from '../module/curves.ts';
import { newAllowance, type Allowance } from './allowance.ts';
import { otherKind } from './der.ts';
import type { SshKey } from './find-ssh-keys.ts';
import { notOpenedBy } from './password-errors.ts';

const blob = P.bytes(P.U32BE);
const text = P.string(P.U32BE);
const rest = P.bytes(null);

const container = P.struct({
  magic: P.magicBytes(utf8('openssh-key-v1\0')),
  cipher: text,
  kdf: text,
  kdfOptions: blob,
  count: P.magic(P.U32BE, 1),
  publicKey: blob,
  secret: blob,
  tag: rest,
});
const bcryptOptions = P.struct({ salt: blob, rounds: P.U32BE });
const secretPart = P.struct({ check: P.U32BE, repeated: P.U32BE, key: rest });
const typedKey = P.struct({ type: text, members: rest });

const OTHERS: [RegExp, string][] = [
  [/-cert-v01@/, 'an OpenSSH certificate'],
  [/^sk-/, 'held by a hardware security key'],
  [/nistp521/, 'P-521'],
  [/^ssh-dss/, 'DSA'],
];
const CURVES: Partial<Record<string, ['P-256' | 'P-384', number]>> = {
  'ecdsa-sha2-nistp256': ['P-256', 32],
  'ecdsa-sha2-nistp384': ['P-384', 48],
};
/** An RSA modulus of 16,384 bits, the most that ssh-keygen makes, with its sign byte. */
const MAX_MEMBER_BYTES = 2049;
const IV_BYTES = 16;

const named = (name: string): string => name.replace(/[^\w@.-]/g, '').slice(0, 40);

/** A key's first members. A comment and padding follow those of a secret key. */
function membersIn(bytes: Uint8Array, count: number): Uint8Array[] {
  const { members } = P.struct({ members: P.array(count, blob), rest }).decode(bytes);
  if (members.some(({ length }) => length > MAX_MEMBER_BYTES)) throw new RangeError('Too long.');
  return members;
}

function rsaFrom(bytes: Uint8Array, isSecret: boolean): JsonWebKey {
  const numbers = membersIn(bytes, isSecret ? 6 : 2).map((each) => bytesToNumberBE(each));
  const [first = 0n, second = 0n, d = 0n, qi = 0n, p = 0n, q = 0n] = numbers;
  const members = isSecret
    ? { n: first, e: second, d, p, q, dp: d % (p - 1n), dq: d % (q - 1n), qi }
    : { e: first, n: second };
  const entries = Object.entries(members) as [string, bigint][];
  return {
    kty: 'RSA',
    ...Object.fromEntries(entries.map(([name, n]) => [name, toBase64url(numberToVarBytesBE(n))])),
  };
}

function keyFrom(bytes: Uint8Array, isSecret: boolean): JsonWebKey {
  const { type, members } = typedKey.decode(bytes);
  if (type === 'ssh-rsa') return rsaFrom(members, isSecret);
  const [curve, length] = CURVES[type] ?? (type === 'ssh-ed25519' ? ['Ed25519' as const, 32] : []);
  if (!curve) {
    const other = OTHERS.find(([pattern]) => pattern.test(type));
    throw otherKind(other?.[1] ?? 'of an SSH type that is not known');
  }
  // An ECDSA key names its curve again before its point.
  const at = (curve === 'Ed25519' ? 0 : 1) + Number(isSecret);
  const value = membersIn(members, at + 1)[at] ?? new Uint8Array();
  if (!isSecret) return jwkFromPoint(curve, value);
  if (curve === 'Ed25519') return jwkFromSecret(curve, value.subarray(0, length));
  // The number may have a sign byte, or be short by its leading zeros.
  return jwkFromSecret(curve, Uint8Array.of(...new Uint8Array(length), ...value).slice(-length));
}

async function decrypt(
  { cipher, kdf, kdfOptions, secret }: P.UnwrapCoder<typeof container>,
  password: string | undefined,
  spend: Allowance,
): Promise<Uint8Array> {
  const [, bits, mode] = /^aes(128|192|256)-(ctr|cbc)$/.exec(cipher) ?? [];
  if (!mode || kdf !== 'bcrypt') {
    const advice = 'Convert a copy: ssh-keygen -p -Z aes256-ctr -f FILE';
    throw new TinguinError('unsupported', `This key is encrypted with ${named(cipher)}. ${advice}`);
  }
  const { salt, rounds } = bcryptOptions.decode(kdfOptions);
  spend(rounds, 'rounds of bcrypt');
  if (!password) throw notOpenedBy(password);
  const { default: bcrypt } = await import('bcrypt-pbkdf');
  const [words, both] = [utf8(password), new Uint8Array(Number(bits) / 8 + IV_BYTES)];
  if (bcrypt.pbkdf(words, words.length, salt, salt.length, both, both.length, rounds) !== 0)
    throw new RangeError('The salt is out of range.');
  const [key, iv] = [both.slice(0, -IV_BYTES), both.slice(-IV_BYTES)];
  return (mode === 'ctr' ? ctr(key, iv) : cbc(key, iv, { disablePadding: true })).decrypt(secret);
}

async function secretFrom(
  bytes: Uint8Array,
  password: string | undefined,
  spend: Allowance,
): Promise<JsonWebKey> {
  const file = container.decode(bytes);
  const stated = keyFrom(file.publicKey, false);
  const isPlain = file.cipher === 'none';
  const { check, repeated, key } = secretPart.decode(
    isPlain ? file.secret : await decrypt(file, password, spend),
  );
  if (check !== repeated) throw isPlain ? new RangeError('They differ.') : notOpenedBy(password);
  const jwk = keyFrom(key, true);
  if (jwk.x !== stated.x || jwk.n !== stated.n) throw new RangeError('The halves differ.');
  return jwk;
}

/** Reads keys in OpenSSH's binary forms, secret or public. No error quotes a key. */
export async function readSshKeys(
  found: SshKey[],
  password: string | undefined,
): Promise<JsonWebKey[]> {
  const spend = newAllowance('Convert a copy: ssh-keygen -p -a 16 -f FILE');
  const keys: JsonWebKey[] = [];
  try {
    for (const { bytes, isSecret } of found)
      keys.push(isSecret ? await secretFrom(bytes, password, spend) : keyFrom(bytes, false));
    return keys;
  } catch (error) {
    if (error instanceof TinguinError) throw error;
    // The cause could quote the key.
    throw new TinguinError('damaged', 'The SSH key in this file is damaged or cut short.');
  }
}
