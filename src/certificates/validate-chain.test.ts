import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { workbench } from '../../test-support/programs.ts';
import { withCode } from '../../test-support/vaults.ts';
import { hasNoVectors, vectorPath } from '../../test-support/vectors.ts';
import { webCryptoModule } from '../primitives/module/web-crypto.ts';
import { readCertificates, TinguinError, validateChain } from './index.ts';
import { makeCertificate, makeCrl } from './x509/issue.ts';
import { signerFor } from './x509/signatures.ts';

const { run, read, write } = workbench();

/** The check that each invalid case is about, by the words of its name. */
const CODES = [
  [/CRL Signature/, 'bad-crl'],
  [/CA Signature/, 'bad-signature'],
  [/notBefore/, 'not-yet-valid'],
  [/notAfter/, 'expired'],
  [/Name Chaining/, 'untrusted'],
  [/Missing CRL/, 'no-crl'],
  [/Revoked/, 'revoked'],
  [/cA False/, 'not-a-ca'],
  [/pathLen/, 'path-too-long'],
  [/keyUsage/, 'wrong-key-usage'],
];

test.skipIf(hasNoVectors)('every PKITS case gets its verdict, for its own reason', async () => {
  const rows = `${readFileSync(vectorPath('pkits/cases.tsv'))}`.trim().split('\n').slice(1);
  const files = (folder, names) =>
    names
      .split(',')
      .filter(Boolean)
      .map((name) => readFileSync(vectorPath('pkits', folder, name)));
  expect(rows.length).toBeGreaterThan(30);
  for (const [name, end, intermediates, crls, verdict] of rows.map((row) =>
    row.trim().split('\t'),
  )) {
    const outcome = await validateChain(files('certs', end)[0], {
      intermediates: files('certs', intermediates).reverse(),
      anchors: files('certs', 'TrustAnchorRootCertificate.crt'),
      crls: files('crls', crls),
      at: new Date('2025-01-01'),
    }).then(
      () => 'valid',
      ({ code }) => code,
    );
    expect(outcome, name).toBe(
      verdict === 'valid' ? verdict : CODES.find(([words]) => words.test(name))[1],
    );
  }
});

describe("OpenSSL's certificates", () => {
  const EC = 'ec -pkeyopt ec_paramgen_curve:P-256';
  const root = (key, more = '') =>
    run(
      `openssl req -x509 -newkey ${key} -nodes -keyout ca.key -subj /CN=Root ${more} -out ca.pem; cat ca.pem`,
    );
  const leaf = (more = '') =>
    run(
      `openssl req -newkey ${EC} -nodes -keyout leaf.key -subj /CN=Leaf -CA ca.pem -CAkey ca.key ${more}`,
    );

  test.each([
    [EC, ''],
    ['ec -pkeyopt ec_paramgen_curve:P-384', '-sha512'],
    ['ec -pkeyopt ec_paramgen_curve:P-521', '-sha512'],
    ['ec -pkeyopt ec_paramgen_curve:P-521', '-sha256'],
    ['ed25519', ''],
    ['rsa:2048', '-sha384'],
    ['rsa:2048', '-sigopt rsa_padding_mode:pss'],
  ])('pass when signed with %s %s', async (key, how) => {
    const anchors = [root(key)];
    expect((await validateChain(leaf(how), { anchors })).map(({ userDN }) => userDN)).toEqual([
      'CN=Leaf',
      'CN=Root',
    ]);
  });

  test.each([
    ['unknown-extension', EC, '', '-addext 1.2.3.4=critical,DER:0500'],
    ['unknown-extension', EC, '-addext policyConstraints=requireExplicitPolicy:0', ''],
    ['unsupported', EC, '', '-sha1'],
    ['unsupported', 'rsa:1024', '', ''],
  ])('fail with %s: %s %s %s', async (code, key, ofRoot, ofLeaf) => {
    const anchors = [root(key, ofRoot)];
    await expect(validateChain(leaf(ofLeaf), { anchors })).rejects.toEqual(withCode(code));
  });

  test('fail under a namesake of their authority, and pass if the real one is there too', async () => {
    const [real, certificate, namesake] = [root(EC), leaf(), root(EC)];
    await expect(validateChain(certificate, { anchors: [namesake] })).rejects.toEqual(
      withCode('untrusted'),
    );
    expect(await validateChain(certificate, { anchors: [namesake, real] })).toHaveLength(2);
  });

  test('are read however they were saved, and after a key', async () => {
    const [authority, certificate] = [root(EC), leaf()];
    write('both.pem', certificate + authority);
    const text = `${read('leaf.key')}Some words\n${read('both.pem')}`;
    for (const file of [
      text,
      Buffer.from(`\ufeff${text.replace(/^/gm, '  ').replaceAll('\n', '\r\n')}`, 'utf16le'),
      run('openssl crl2pkcs7 -nocrl -certfile both.pem'),
      run('openssl crl2pkcs7 -nocrl -certfile both.pem -outform DER'),
    ]) {
      expect((await readCertificates(file)).map(({ pem }) => pem).join('')).toBe(
        certificate + authority,
      );
    }
    await expect(readCertificates(read('leaf.key'))).rejects.toEqual(
      withCode('wrong-format', /PRIVATE KEY block/),
    );
  });

  test('with any signed byte changed are refused, with an error of ours', async () => {
    const anchors = [root(EC)];
    const der = run('openssl x509 -outform DER', leaf());
    const property = fc.asyncProperty(
      fc.integer({ min: 4, max: der.length - 90 }),
      fc.integer({ min: 1, max: 255 }),
      async (at, bits) => {
        await expect(
          validateChain(der.with(at, der[at] ^ bits), { anchors }),
        ).rejects.toBeInstanceOf(TinguinError);
      },
    );
    await fc.assert(property, { seed: 8, numRuns: 300 });
  });
});

describe('what we issue', () => {
  const dates = {
    notBefore: new Date('2020-01-01'),
    notAfter: new Date('2061-02-03T04:05:06.789Z'),
  };
  const serialNo = `ff${'01'.repeat(15)}`;
  let issuer, anchors, certificate;
  beforeAll(async () => {
    const signer = await signerFor(
      await webCryptoModule.generateKey('ECDSA-P-256', 256, new Uint8Array(16)),
    );
    issuer = { signer, name: { name: 'Zertifikatsbehörde' } };
    anchors = await makeCertificate(issuer, {
      ...dates,
      serialNo: '01',
      subject: issuer.name,
      spki: signer.spki,
      scope: 'authority',
    });
    const spki = run('openssl genpkey -algorithm ed25519 | openssl pkey -pubout -outform DER');
    certificate = await makeCertificate(issuer, {
      ...dates,
      serialNo,
      subject: { name: 'Zoë, O=Bank' },
      spki,
      scope: 'signature',
      type: 'key',
      status: 'notary',
    });
    write('own-ca.pem', anchors);
  });

  test('passes OpenSSL with a top-bit serial, a date after 2049 and an accented name', async () => {
    expect(`${run('openssl verify -x509_strict -CAfile own-ca.pem', certificate)}`).toContain('OK');
    const [info] = await readCertificates(certificate);
    expect(
      `${run('openssl x509 -noout -serial -enddate -subject -nameopt utf8 -fingerprint -sha256', certificate)}`,
    ).toBe(
      `serial=${serialNo.toUpperCase()}\nnotAfter=Feb  3 04:05:06 2061 GMT\nsubject=CN=Zoë, O=Bank\nsha256 Fingerprint=${info.fingerprint}\n`,
    );
    expect(info).toMatchObject({
      serialNo,
      userDN: 'CN=Zoë\\, O\\=Bank',
      type: 'key',
      status: 'notary',
    });
  });

  test('is found in a CRL of 5,000, which counts only while it is current', async () => {
    const revoked = Array.from({ length: 5000 }, (_, i) => ({
      serialNo: i ? (i + 4096).toString(16) : serialNo,
      at: dates.notBefore,
      reason: 'keyCompromise',
    }));
    const crls = await makeCrl(issuer, {
      number: 1,
      thisUpdate: new Date('2021-01-01'),
      nextUpdate: new Date('2021-01-03'),
      revoked,
    });
    const check = (at) => validateChain(certificate, { anchors, crls, at });
    await expect(check('2021-01-02')).rejects.toEqual(withCode('revoked'));
    await expect(check('2021-01-04')).rejects.toEqual(withCode('bad-crl', /out of date/));
  });
});
