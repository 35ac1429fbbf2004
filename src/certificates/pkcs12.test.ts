import { createHmac, createPrivateKey } from 'node:crypto';
import * as asn1 from 'asn1js';
import fc from 'fast-check';
import { beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { workbench } from '../../test-support/programs.ts';
import { quickPasswords, unlocked, withCode } from '../../test-support/vaults.ts';
import { childrenOf, octetsOf, parseDer } from '../primitives/key-files/asn1.ts';
import { openKeyFile, readKeyFile } from '../primitives/key-files/read-key-file.ts';
import { TinguinError } from '../protocol/errors.ts';
import { createCertificateMan } from './certificateman.ts';
import { pathOf, receiptKeys, whyNotForReceipts } from './for-receipts.ts';

const { run, read, write } = workbench();
const jwkOf = (name) => createPrivateKey(read(`${name}.key`)).export({ format: 'jwk' });
const p12 = (options, password = 'pw', name = 'ec') =>
  run(
    `openssl pkcs12 -export -in ${name} -inkey ${name}.key -passout 'pass:${password}' ${options}`,
  );

let cryptoMan, man;
beforeAll(() => {
  const ec = 'ec -pkeyopt ec_paramgen_curve:P-256';
  const issue = (name, key, issuer, more = '') =>
    run(`openssl req -new -newkey ${key} -nodes -keyout ${name}.key -subj /CN=${name} ${more} |
      openssl x509 -req -CA ${issuer} -CAkey ${issuer}.key -copy_extensions copy -out ${name}`);
  run(`openssl req -x509 -newkey ${ec} -nodes -keyout root.key -subj /CN=root -out root`);
  issue('middle', ec, 'root', '-addext basicConstraints=critical,CA:TRUE');
  issue('ec', ec, 'middle');
  issue('rsa', 'rsa:2048', 'middle');
  run('cat root middle > above');
});
beforeEach(async () => {
  quickPasswords();
  cryptoMan = await unlocked();
  man = createCertificateMan({ cryptoMan });
});
const stored = async (name) => (await man.getLocalCertificates({ userDN: name }))[0];

describe.each(['', '-legacy', '-nomac -certpbe aes-128-cbc', '-legacy -nomac'])('"%s"', (how) => {
  test.each([
    ['rsa', 'pw'],
    ['ec', ''],
    ['ec', 'Grüße 密码 🔑'],
  ])('gives the %s key and its chain under the password "%s"', async (name, password) => {
    const file = p12(`${how} -certfile above`, password, name);
    expect(await readKeyFile(file, password || undefined)).toEqual([jwkOf(name)]);
    const [key] = await cryptoMan.importKeys(file, { password });
    expect(await stored(name)).toMatchObject({
      keyId: key.fingerprint,
      chain: `${read('middle')}${read('root')}`,
    });
    expect(await man.store.authorities()).toEqual([]);
  });

  test('tells a missing password from a wrong one', async () => {
    await expect(readKeyFile(p12(how))).rejects.toEqual(withCode('password-required'));
    await expect(readKeyFile(p12(how), 'other')).rejects.toEqual(withCode('wrong-password'));
  });
});

test.each([
  '-keypbe NONE -certpbe NONE',
  '-macalg sha512 -nomaciter',
  '-macalg sha384',
  '-legacy -keypbe PBE-SHA1-2DES -certpbe PBE-SHA1-RC2-128',
  '-nocerts',
  '| base64',
])('a file from "%s" opens', async (how) => {
  expect(await readKeyFile(p12(how), 'pw')).toEqual([jwkOf('ec')]);
});

test('a file with 130 certificates opens', async () => {
  run('for i in $(seq 129); do cat middle; done > many');
  const { certificates } = await openKeyFile(p12('-certfile many'), 'pw');
  expect(certificates).toHaveLength(130);
});

/** BER with indefinite lengths, and with long contents in pieces. */
function toBer(node, change = (bytes) => bytes) {
  const tag = node.valueBeforeDecodeView[0];
  const open = (parts) => Buffer.concat([Buffer.of(tag | 0x20, 0x80), ...parts, Buffer.of(0, 0)]);
  if (node.idBlock.isConstructed) return open(childrenOf(node).map((each) => toBer(each, change)));
  const bytes = node.valueBlock.valueHexView;
  if (![0x04, 0x80].includes(tag) || bytes.length < 100) return node.valueBeforeDecodeView;
  const content = change(bytes);
  const pieces = [content.slice(0, 50), content.slice(50)];
  return open(pieces.map((valueHex) => Buffer.from(new asn1.OctetString({ valueHex }).toBER())));
}

test.each([
  ['', undefined],
  ['-legacy -nomac -certpbe PBE-SHA1-RC2-40', (bytes) => toBer(parseDer(bytes))],
])('BER in pieces opens as it does in OpenSSL: "%s"', async (how, inner) => {
  write('ber', toBer(parseDer(p12(how)), inner));
  expect(`${run('openssl pkcs12 -legacy -in ber -passin pass:pw -nodes')}`).toContain('PRIVATE');
  const { keys, certificates } = await openKeyFile(read('ber'), 'pw');
  expect([keys, certificates[0].pem]).toEqual([[jwkOf('ec')], `${read('ec')}`]);
});

test('a MAC under the null password of Windows holds', async () => {
  const file = p12('-keypbe NONE -certpbe NONE -macalg sha1', '');
  const [, safe, macData] = childrenOf(parseDer(file));
  const [mac, salt] = childrenOf(macData);
  const key = run(`openssl kdf -binary -keylen 20 -kdfopt digest:SHA1 -kdfopt pass: -kdfopt id:3 \
    -kdfopt iter:2048 -kdfopt hexsalt:${Buffer.from(octetsOf(salt)).toString('hex')} PKCS12KDF`);
  const content = octetsOf(childrenOf(childrenOf(safe)[1])[0]);
  const at = file.indexOf(octetsOf(childrenOf(mac)[1]));
  file.set(createHmac('sha1', key).update(content).digest(), at);
  expect(await readKeyFile(file)).toEqual([jwkOf('ec')]);
});

test.each([
  ['-nokeys', 'wrong-format', /no key/],
  ['-keypbe camellia-128-cbc', 'unsupported', /cipher.*Export it again/],
  ['-macalg md5', 'unsupported', /MD5/],
  ['-legacy -keypbe PBE-SHA1-RC4-128', 'unsupported', /RC4/],
  ['-legacy -iter 2000001 -nomac', 'unsupported', /4,000,000 rounds/],
  ['| head -c 500', 'damaged', /cut short/],
])('a file from "%s" is refused by name, and nothing is kept', async (how, code, message) => {
  const file = p12(how);
  await expect(cryptoMan.importKeys(file, { password: 'pw' })).rejects.toEqual(
    withCode(code, message),
  );
  expect(await man.getLocalCertificates()).toEqual([]);
});

test('a changed byte gives an error of ours, or a vault whose certificates can be listed', async () => {
  const file = p12('-keypbe NONE -certpbe NONE -nomac');
  const property = fc.asyncProperty(fc.nat(file.length - 1), fc.nat(255), async (at, byte) => {
    const outcome = await cryptoMan.importKeys(file.with(at, byte)).catch((error) => error);
    if (!Array.isArray(outcome)) expect(outcome).toBeInstanceOf(TinguinError);
  });
  await fc.assert(property, { seed: 5, numRuns: 100 });
  expect(await man.getLocalCertificates()).not.toEqual([]);
});

test('a certificate that cannot be read is named as damaged, and its key is kept', async () => {
  const file = p12('-keypbe NONE -certpbe NONE -nomac');
  const date = /\d{12}Z/.exec(file.toString('latin1')).index;
  // The tag of the first date becomes that of an integer.
  expect(await cryptoMan.importKeys(file.with(date - 2, 0x02))).toHaveLength(1);
  expect(await man.getLocalCertificates()).toEqual([]);
  expect(await man.store.damaged()).toEqual([expect.stringMatching(/^certificate\//)]);
});

test('store: false keeps no certificate, and a second import forgets no revocation', async () => {
  await cryptoMan.importKeys(p12('', ''), { store: false });
  expect(await man.getLocalCertificates()).toEqual([]);
  const [first] = await man.storeCertificate(read('ec'));
  await man.store.save('certificate', { ...first, isRevoked: true });
  await cryptoMan.importKeys(p12('-certfile middle', ''));
  expect(await man.getLocalCertificates({ userDN: 'ec' })).toMatchObject([
    { isRevoked: true, chain: `${read('middle')}` },
  ]);
  await expect(man.storeCertificate(p12(''))).rejects.toThrow('importKeys');
});

test('a P-256 certificate is fit for receipts, with issuers that were stored later', async () => {
  for (const name of ['ec', 'rsa', 'root']) await cryptoMan.importKeys(p12('', '', name));
  await cryptoMan.importKeys(p12('', ''), { algorithm: 'HPKE-P-256' });
  await man.storeCertificate(read('middle'));
  const keys = await receiptKeys(man.store);
  expect(whyNotForReceipts(await stored('ec'), keys)).toBeUndefined();
  expect(whyNotForReceipts(await stored('rsa'), keys)).toMatch(/RSA.*P-256/);
  expect(whyNotForReceipts(await stored('root'), keys)).toMatch(/authority/);
  const path = await pathOf(await stored('ec'), await man.getLocalCertificates());
  expect(path.map(({ userDN }) => userDN)).toEqual(['CN=ec', 'CN=middle', 'CN=root']);
});
