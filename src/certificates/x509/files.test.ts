import { expect, test } from 'vitest';
import { opensslCa } from '../../../test-support/openssl-ca.ts';
import { quickPasswords, unlocked, withCode } from '../../../test-support/vaults.ts';
import { toPem } from '../../primitives/key-files/pem.ts';
import { certifiedBy, createCertificateMan, readCertificates, validateChain } from '../index.ts';
import { hexFingerprint } from './certificate.ts';

const { run, write, certify, crl } = opensslCa();
const inDer = (pem) => run('openssl x509 -outform DER', pem);
const withTrust = (how) => run(`openssl x509 -in root.pem -trustout ${how}`);
const namesIn = async (file) => (await readCertificates(file)).map(({ userDN }) => userDN);

test.each(['255', '-1', '-256', '-128', '0'])(
  'the serial number %s reads as in OpenSSL',
  async (serial) => {
    const pem = certify('root', { more: `-set_serial ${serial}` });
    const [{ serialNo }] = await readCertificates(pem);
    expect(`serial=${serialNo}\n`).toBe(`${run('openssl x509 -noout -serial', pem)}`.toLowerCase());
  },
);

test('a CRL that lists 255 does not revoke -1', async () => {
  const options = { anchors: certify('root'), crls: crl('root', { revoked: ['FF'] }) };
  const check = (serial) =>
    validateChain(certify('leaf', { by: 'root', more: `-set_serial ${serial}` }), options);
  await expect(check(255)).rejects.toEqual(withCode('revoked'));
  expect(await check(-1)).toHaveLength(2);
});

test('DER files that are joined are all read, and one that is cut short is reported', async () => {
  const [root, leaf] = [certify('root'), certify('leaf', { by: 'root', more: '-set_serial 5' })];
  const both = Buffer.concat([inDer(leaf), inDer(root)]);
  expect(await namesIn(Buffer.concat([both, Buffer.from('\r\n')]))).toEqual(['CN=leaf', 'CN=root']);
  await expect(namesIn(both.subarray(0, -9))).rejects.toEqual(withCode('damaged'));
  const crls = Buffer.concat([crl('root'), crl('root', { revoked: ['05'] })]);
  await expect(validateChain(leaf, { anchors: root, crls })).rejects.toEqual(withCode('revoked'));
});

test('a PKCS#7 bundle of 200 certificates is read in DER and in BER', async () => {
  write(
    'many.pem',
    `${certify('root', { subject: '/C=DE/O=Example/OU=Unit/CN=Root' })}`.repeat(200),
  );
  const der = run('openssl crl2pkcs7 -nocrl -certfile many.pem -outform DER');
  expect(await namesIn(der)).toHaveLength(200);
  // The outer sequence and its content get open lengths, as a program that streams writes them.
  const [oid, content] = [der.subarray(5, 16), der.subarray(21)];
  const ber = Buffer.concat([
    Buffer.of(0x30, 0x80),
    oid,
    Buffer.of(0xa0, 0x80),
    content,
    Buffer.alloc(4),
  ]);
  expect(`${run('openssl pkcs7 -inform DER -print_certs | grep -c BEGIN', ber)}`).toBe('200\n');
  expect(await namesIn(ber)).toHaveLength(200);
  const streamed = run(
    'openssl cms -sign -stream -nodetach -signer root.pem -inkey root.key -outform DER',
    'text',
  );
  expect(await namesIn(streamed)).toHaveLength(1);
}, 120_000);

test.each(['-addtrust serverAuth', '-addreject clientAuth -outform DER', '-setalias Mine'])(
  'the fingerprint is the same after %s',
  async (how) => {
    const [{ fingerprint }] = await readCertificates(certify('root'));
    expect(await readCertificates(withTrust(how))).toMatchObject([{ fingerprint }]);
  },
);

test('a rejected anchor is not trusted, beside a plain copy or in a vault', async () => {
  quickPasswords();
  const [root, leaf] = [certify('root'), certify('leaf', { by: 'root' })];
  const rejected = withTrust('-addreject anyExtendedKeyUsage');
  const refused = withCode('untrusted', /rejected/);
  for (const anchors of [[rejected], [root, rejected], [rejected, root]])
    await expect(validateChain(leaf, { anchors, intermediates: root })).rejects.toEqual(refused);
  const man = createCertificateMan({ cryptoMan: await unlocked() });
  await man.installTrustedPK((await readCertificates(rejected))[0]);
  await expect(man.checkCertificate(leaf)).rejects.toEqual(refused);
});

test('an anchor that is trusted only for servers does not name people', async () => {
  const root = certify('root');
  const leaf = certify('leaf', {
    by: 'root',
    more: '-config /dev/null -addext keyUsage=digitalSignature',
  });
  const [{ publicKey: key }] = await readCertificates(leaf);
  const check = (purpose) =>
    certifiedBy({ anchors: withTrust(`-addtrust ${purpose}`), crls: 'unchecked' })({
      key,
      chain: [leaf, root],
    });
  expect(await check('emailProtection')).toMatchObject({ userDN: 'CN=leaf' });
  await expect(check('serverAuth')).rejects.toEqual(withCode('wrong-key-usage'));
});

test('an authority that is stored with stray bytes, under their hash, is listed and can be removed', async () => {
  quickPasswords();
  const bytes = Buffer.concat([inDer(certify('root')), Buffer.from('stray')]);
  const name = `authority/${(await hexFingerprint(bytes)).replaceAll(':', '')}`;
  const cryptoMan = await unlocked();
  await cryptoMan.vault.withRecords((records) =>
    records.set(name, { pem: toPem('CERTIFICATE', bytes), people: true, sites: false }),
  );
  const man = createCertificateMan({ cryptoMan });
  await man.removeTrustedPK(await man.retrieveTrustedPK('CN=root'));
  await expect(man.retrieveTrustedPK('CN=root')).rejects.toEqual(withCode('untrusted'));
});
