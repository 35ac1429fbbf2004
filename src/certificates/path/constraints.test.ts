import { describe, expect, test } from 'vitest';
import { opensslCa } from '../../../test-support/openssl-ca.ts';
import { validateChain } from '../index.ts';

const { run, certify, crl } = opensslCa();
const outcome = (certificate, options) =>
  validateChain(certificate, options).then(
    () => 'valid',
    ({ code }) => code,
  );

test.each([
  ['permitted;DNS:a.example', 'DNS:www.A.example', 'valid'],
  ['permitted;DNS:a.example', 'DNS:a.example,DNS:nota.example', 'untrusted'],
  ['permitted;DNS:.a.example', 'DNS:a.example', 'untrusted'],
  ['permitted;DNS:a.example', 'DNS:*.a.example', 'valid'],
  ['excluded;DNS:a.example', 'DNS:b.a.example', 'untrusted'],
  ['permitted;email:a.example', 'email:zoe@a.example', 'valid'],
  ['permitted;email:a.example', 'email:zoe@b.a.example', 'untrusted'],
  ['permitted;email:.a.example', 'email:zoe@b.a.example', 'valid'],
  ['permitted;email:zoe@a.example', 'email:max@a.example', 'untrusted'],
  ['permitted;URI:.a.example', 'URI:https://b.a.example:8443/c', 'valid'],
  ['permitted;URI:.a.example', 'URI:https://a.example', 'untrusted'],
  ['excluded;URI:a.example', 'URI:urn:a.example', 'unknown-extension'],
  ['permitted;IP:10.1.0.0/255.255.0.0', 'IP:10.1.2.3', 'valid'],
  ['permitted;IP:10.1.0.0/255.255.0.0', 'IP:10.2.2.3', 'untrusted'],
  ['permitted;IP:10.1.0.0/255.255.0.0', 'IP:2001:db8::1', 'untrusted'],
  ['permitted;IP:2001:db8::/ffff:ffff::', 'IP:2001:db8::1', 'valid'],
  ['excluded;IP:::/::', 'IP:2001:db8::1', 'untrusted'],
  ['excluded;IP:0.0.0.0/0.0.0.0', 'IP:10.1.2.3', 'untrusted'],
  ['excluded;RID:1.2.3', 'RID:1.2.4', 'unknown-extension'],
  ['excluded;RID:1.2.3', 'DNS:a.example', 'valid'],
])('under %s, %s is %s, and OpenSSL agrees', async (constraint, names, expected) => {
  const anchors = certify('root', { extensions: [`nameConstraints=critical,${constraint}`] });
  const leaf = certify('leaf', { by: 'root', extensions: [`subjectAltName=${names}`] });
  expect(await outcome(leaf, { anchors })).toBe(expected);
  const verdict = `${run('openssl verify -CAfile root.pem leaf.pem || true')}`;
  expect(verdict.includes('OK')).toBe(expected === 'valid');
});

test('a wildcard does not slip past an excluded host', async () => {
  const anchors = certify('root', { extensions: ['nameConstraints=excluded;DNS:b.a.example'] });
  const leaf = certify('leaf', { by: 'root', extensions: ['subjectAltName=DNS:*.a.example'] });
  expect(await outcome(leaf, { anchors })).toBe('untrusted');
});

describe('a CRL', () => {
  const POINT = 'URI:http://ca.example/1.crl';
  const chain = () => ({
    anchors: certify('root'),
    leaf: certify('leaf', {
      by: 'root',
      extensions: [`crlDistributionPoints=${POINT}`],
      more: '-set_serial 5',
    }),
  });

  test.each([
    [`fullname=${POINT}`, [], 'valid'],
    [`fullname=${POINT}`, ['05'], 'revoked'],
    ['fullname=URI:http://ca.example/2.crl', [], 'bad-crl'],
    ['onlyCA=TRUE', [], 'valid'],
    ['onlyuser=TRUE', [], 'bad-crl'],
    ['onlysomereasons=keyCompromise', [], 'bad-crl'],
  ])(
    'with the scope %s that lists %j makes a sub-authority %s',
    async (scope, revoked, expected) => {
      const { anchors, leaf } = chain();
      const extensions = `issuingDistributionPoint=critical,@scope\n[scope]\n${scope}`;
      expect(await outcome(leaf, { anchors, crls: crl('root', { revoked, extensions }) })).toBe(
        expected,
      );
    },
  );

  test('that is a delta revokes, but does not stand for a complete one', async () => {
    const { anchors, leaf } = chain();
    const delta = (revoked) =>
      crl('root', { revoked, extensions: '2.5.29.27=critical,DER:020101' });
    expect(await outcome(leaf, { anchors, crls: [crl('root'), delta(['05'])] })).toBe('revoked');
    expect(await outcome(leaf, { anchors, crls: [crl('root'), delta(['06'])] })).toBe('valid');
    expect(await outcome(leaf, { anchors, crls: delta(['06']) })).toBe('bad-crl');
  });

  test.each([
    ['root', ['keyUsage=cRLSign'], 'valid'],
    ['root', [], 'wrong-key-usage'],
    ['other', ['keyUsage=cRLSign'], 'bad-crl'],
  ])('by a separate key that %s certified with %j gives %s', async (by, extensions, expected) => {
    const anchors = [certify('root'), certify('other')];
    const intermediates = [
      certify('sub', { by: 'root' }),
      certify('signer', { by, subject: '/CN=sub', extensions }),
    ];
    const crls = [crl('root'), crl('other'), crl('signer')];
    expect(await outcome(certify('leaf', { by: 'sub' }), { anchors, intermediates, crls })).toBe(
      expected,
    );
  });
});
