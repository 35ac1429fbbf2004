import { beforeEach, expect, test } from 'vitest';
import { workbench } from '../../test-support/programs.ts';
import { quickPasswords, SET_UP, unlocked } from '../../test-support/vaults.ts';
import { hex } from '../../test-support/vectors.ts';

const { run, read, write } = workbench();
const { password } = SET_UP;
const RSA = 'RSA -pkeyopt rsa_keygen_bits:2048';
const curve = (name) => `EC -pkeyopt ec_paramgen_curve:${name}`;

let man;
beforeEach(async () => {
  quickPasswords();
  man = await unlocked();
  write('message', 'To be signed');
});

/** Makes a pair here, and leaves it in `ours.key`, by way of encrypted PKCS#8, and `ours.pub`. */
async function makeOurs(algorithm) {
  const bits = /RSA/.test(algorithm) ? 2048 : undefined;
  const { secKeyInfo } = await man.generatePubKeyPair(algorithm, { bits });
  const passphrase = 'fïle password';
  const encrypted = await man.exportSecretKey(secKeyInfo, { password, passphrase });
  run(`openssl pkey -passin 'pass:${passphrase}' -out ours.key`, encrypted);
  write('ours.pub', await man.exportPublicKey(secKeyInfo));
  expect(run('openssl pkey -in ours.key -pubout')).toEqual(read('ours.pub'));
  return secKeyInfo;
}

async function makeTheirs(algorithm, kind) {
  run(`openssl genpkey -algorithm ${kind} -out theirs.key`);
  run('openssl pkey -in theirs.key -pubout -out theirs.pub');
  const [pub] = await man.importKeys(read('theirs.pub'), { algorithm });
  const [secret] = await man.importKeys(read('theirs.key'), { algorithm });
  return { pub, secret };
}

const secretOf = async (key) =>
  Buffer.from(
    JSON.parse(await man.exportSecretKey(key, { password, unencrypted: true })).k,
    'base64url',
  );

test.each([
  ['ECDSA-P-256', curve('P-256'), '-digest sha256'],
  ['ECDSA-P-384', curve('P-384'), '-digest sha384'],
  ['Ed25519', 'ED25519', ''],
  ['RSA-PSS', RSA, '-digest sha256 -pkeyopt rsa_padding_mode:pss'],
  ['RSA-PKCS1', RSA, '-digest sha256'],
])('OpenSSL and we read the keys and signatures of the other: %s', async (algorithm, kind, how) => {
  const common = `openssl pkeyutl -rawin -in message ${how}`;
  const { pub, secret } = await makeTheirs(algorithm, kind);
  for (const [key, file] of [
    [await makeOurs(algorithm), 'ours'],
    [secret, 'theirs'],
  ]) {
    write('sig', await man.generateSignature(read('message'), key, { format: 'der' }));
    expect(`${run(`${common} -verify -pubin -inkey ${file}.pub -sigfile sig`)}`).toMatch('Success');
  }
  const theirs = run(`${common} -sign -inkey theirs.key`);
  expect(await man.verifySignature(read('message'), theirs, pub)).toBe(true);
});

test.each([
  ['HPKE-X25519', 'X25519'],
  ['HPKE-P-256', curve('P-256')],
])('OpenSSL and we read the keys of the other: %s', async (algorithm, kind) => {
  await makeOurs(algorithm);
  const { pub, secret } = await makeTheirs(algorithm, kind);
  const { cipher, convKeyInfo } = await man.pkEncipher({ makeConvKey: true }, pub);
  expect((await man.pkDecipher(cipher, secret)).fingerprint).toBe(convKeyInfo.fingerprint);
});

test('RSA-OAEP carries a key to OpenSSL and back', async () => {
  const key = await makeOurs('RSA-OAEP');
  const oaep =
    'openssl pkeyutl -inkey ours.key -pkeyopt rsa_padding_mode:oaep -pkeyopt rsa_oaep_md:sha256';
  const { cipher, convKeyInfo } = await man.pkEncipher({ makeConvKey: true }, key);
  const secret = run(`${oaep} -decrypt`, cipher);
  expect(secret).toEqual(await secretOf(convKeyInfo));
  const back = await man.pkDecipher(run(`${oaep} -encrypt`, secret), key);
  expect(back.fingerprint).toBe(convKeyInfo.fingerprint);
});

test('AES-CBC agrees with openssl enc', async () => {
  const key = await man.generateSymKey('AES-CBC');
  const cipher = await man.encipher(read('message'), key);
  const options = `-K ${hex(await secretOf(key))} -iv ${hex(cipher.subarray(0, 16))}`;
  expect(hex(run(`openssl enc -aes-256-cbc -in message ${options}`))).toBe(
    hex(cipher.subarray(16)),
  );
});

test.each([
  ['HMAC-SHA-256', '-digest SHA256 HMAC'],
  ['HMAC-SHA-384', '-digest SHA384 HMAC'],
  ['HMAC-SHA-512', '-digest SHA512 HMAC'],
  ['AES-CMAC', '-cipher AES-256-CBC CMAC'],
])('%s agrees with openssl mac', async (algorithm, how) => {
  const key = await man.generateSymKey(algorithm);
  const mac = run(
    `openssl mac -binary -in message -macopt hexkey:${hex(await secretOf(key))} ${how}`,
  );
  expect(hex(await man.generateMAC(read('message'), key))).toBe(hex(mac));
});
