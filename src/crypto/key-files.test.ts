import { createPrivateKey, sign, verify } from 'node:crypto';
import fc from 'fast-check';
import { beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { workbench } from '../../test-support/programs.ts';
import { quickPasswords, SET_UP, unlocked, withCode } from '../../test-support/vaults.ts';
import { readKeyFile } from '../primitives/key-files/read-key-file.ts';
import { signatureFromDer, signatureToDer } from '../primitives/module/curves.ts';
import { TinguinError } from '../protocol/errors.ts';

const { run, read } = workbench();
const jwkOf = (name) => createPrivateKey(read(name)).export({ format: 'jwk' });
const certificate = () => `${run('openssl req -x509 -key ec -subj /CN=x')}`;

let man;
beforeAll(() => {
  run('openssl genrsa -out rsa 2048; openssl ecparam -name prime256v1 -genkey -out ec');
});
beforeEach(async () => {
  quickPasswords();
  man = await unlocked();
});

describe.each(['PEM', 'DER'])('in %s', (form) => {
  test.each([
    ['rsa', 'pkcs8 -topk8 -nocrypt'],
    ['rsa', 'rsa -traditional'],
    ['ec', 'ec'],
    ['ec', 'ec -no_public'],
    ['ec', 'pkcs8 -topk8 -passout pass:pw'],
    ['ec', 'pkcs8 -topk8 -passout pass:pw -v2 aes192 -v2prf hmacWithSHA1'],
    ['ec', 'pkcs8 -topk8 -passout pass:pw -v2 des3'],
    ['ec', 'pkcs8 -topk8 -passout pass:pw -scrypt'],
  ])('the %s key from "openssl %s" is read', async (name, command) => {
    const file = run(`openssl ${command} -in ${name} -outform ${form}`);
    expect(await readKeyFile(file, 'pw')).toEqual([jwkOf(name)]);
  });

  test.each([
    ['rsa', 'pkey -pubout'],
    ['rsa', 'rsa -RSAPublicKey_out'],
    ['ec', 'ec -pubout -conv_form compressed'],
  ])('the %s public key from "openssl %s" is read', async (name, command) => {
    const [jwk] = await readKeyFile(run(`openssl ${command} -in ${name} -outform ${form}`));
    expect(jwk.d).toBeUndefined();
    expect([jwk.n, jwk.y]).toEqual([jwkOf(name).n, jwkOf(name).y]);
  });
});

describe.each([
  ['PEM', () => `${read('ec')}`],
  ['JWK', () => JSON.stringify(jwkOf('ec'), null, 2)],
])('a %s file reads like the clean one', (_, clean) => {
  test.each([
    ['with a BOM and CRLF', (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`],
    ['in UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['in big-endian UTF-16 with no mark', (text) => Buffer.from(text, 'utf16le').swap16()],
    ['indented, with text around it', (text) => `Hello,\n${text.replace(/^/gm, '\t ')}\nBye`],
    ['on one line', (text) => text.replaceAll('\n', ' ')],
  ])('%s', async (_, save) => {
    expect(await readKeyFile(Buffer.from(save(clean())))).toMatchObject([jwkOf('ec')]);
  });
});

test.each(['', '-v2 des3', '-scrypt'])('PKCS#8 under an empty password opens: %s', async (how) => {
  const file = run(`openssl pkcs8 -topk8 -in ec -passout pass: ${how}`);
  expect(`${file}`).toContain('ENCRYPTED');
  expect(await readKeyFile(file)).toEqual([jwkOf('ec')]);
  expect(await readKeyFile(file, '')).toEqual([jwkOf('ec')]);
});

test('every key of a PEM file is imported once, before or after certificates', async () => {
  const file = read('rsa') + certificate() + read('ec') + run('openssl pkey -in ec -pubout');
  const keys = await man.importKeys(file);
  expect(keys.map(({ algorithm, type }) => `${algorithm} ${type}`)).toEqual([
    'RSA-PKCS1 secret',
    'ECDSA-P-256 secret',
  ]);
  expect(await man.importKeys(file)).toEqual(keys);
  expect((await man.listKeys()).keys).toEqual(keys);
});

test.each([
  ['openssl req -x509 -key ec -subj /CN=x', 'wrong-format', /CERTIFICATE/],
  ['openssl req -x509 -key ec -subj /CN=x -outform DER', 'wrong-format', /certificate/],
  ['openssl ec -in ec -aes128 -passout pass:word', 'wrong-format', /old encrypted PEM/],
  ['openssl ecparam -name secp256k1 -genkey', 'unsupported', /secp256k1/],
  ['openssl genpkey -algorithm ed448', 'unsupported', /Ed448/],
  ['openssl genrsa 1024', 'unsupported', /1024 bits/],
  ['openssl pkcs8 -topk8 -in ec -passout pass:pw -v1 PBE-SHA1-3DES', 'unsupported', /PBES1/],
  ['openssl pkcs8 -topk8 -in ec -passout pass:pw', 'password-required', /password/],
  ['echo ssh-ed25519 AAAAC3Nz', 'damaged', /SSH/],
  ['head -5 rsa', 'damaged', /cut short/],
  ['true', 'wrong-format', /empty/],
  ['head -c 5242881 /dev/zero', 'too-large', /5 MiB/],
])('the output of "%s" is refused by name', async (command, code, message) => {
  await expect(man.importKeys(run(command))).rejects.toEqual(withCode(code, message));
});

test('a changed byte gives a key, or an error of ours that quotes none of it', async () => {
  const der = run('openssl pkcs8 -topk8 -nocrypt -in ec -outform DER');
  const property = fc.asyncProperty(fc.nat(der.length - 1), fc.nat(255), async (at, byte) => {
    const outcome = await readKeyFile(der.with(at, byte)).catch((error) => error);
    if (Array.isArray(outcome)) return;
    expect(outcome).toBeInstanceOf(TinguinError);
    expect(outcome.cause).toBeUndefined();
    expect(outcome.message).not.toMatch(/[\w+/]{20}/);
  });
  await fc.assert(property, { seed: 5, numRuns: 300 });
});

test('a secret key leaves only for the password, and unencrypted only if asked', async () => {
  const [key] = await man.importKeys(read('ec'));
  const { password } = SET_UP;
  await expect(man.exportSecretKey(key, { password })).rejects.toThrow('passphrase');
  await expect(
    man.exportSecretKey(key, { password: 'not the one', unencrypted: true }),
  ).rejects.toEqual(withCode('wrong-password'));
  const file = await man.exportSecretKey(key, { password, passphrase: 'long enough' });
  await expect(man.importKeys(file, { password: 'other' })).rejects.toEqual(
    withCode('wrong-password'),
  );
  expect(await man.importKeys(file, { password: 'long enough' })).toEqual([key]);
});

test.each([0, 32])('an ECDSA signature with a zero at byte %i converts both ways', (at) => {
  const [key, message] = [createPrivateKey(read('ec')), Buffer.from('m')];
  let raw;
  do raw = new Uint8Array(sign('sha256', message, { key, dsaEncoding: 'ieee-p1363' }));
  while (raw[at] !== 0);
  const der = signatureToDer(256, raw);
  expect(verify('sha256', message, key, der)).toBe(true);
  expect(signatureFromDer(256, der)).toEqual(raw);
});
