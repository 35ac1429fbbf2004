import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { hasNoVectors, vectorPath } from '../../../test-support/vectors.ts';
import { parseCertificates } from '../x509/certificate.ts';
import { parseCrl } from '../x509/crl.ts';
import { findPath } from './find-path.ts';

/** The valid cases that are refused, and the words that must say why. */
const UNSUPPORTED = [
  [/Policy/, /policy constraints|policy mappings|inhibit anyPolicy/],
  [/DSA/, /key is not RSA/],
  [/deltaCRLTest5/, /delta CRL/],
];
const CAUSES = [
  [/nameConstraints/, /name constraints of .* forbid/],
  [/deltaCRLTest[49]|NegativeSerial|onlySomeReasonsTest(16|20)|cRLIssuerTest32/, /was revoked/],
  [/onlyContains|distributionPointTest[38]/, /issuing distribution point/],
  [/CRLKeysTest21/, /signed by a key that is refused.*revoked/],
];

test.skipIf(hasNoVectors)(
  'among all PKITS authorities and CRLs, no invalid case passes, and a refusal names its cause',
  async () => {
    const names = (folder) => readdirSync(vectorPath('pkits-pool', folder));
    const file = (folder, name) => readFileSync(vectorPath('pkits-pool', folder, name));
    const all = (folder) => names(folder).map((name) => file(folder, name));
    const search = {
      anchors: await parseCertificates(file('authorities', 'TrustAnchorRootCertificate.crt')),
      known: await parseCertificates(all('authorities')),
      crls: all('crls').map(parseCrl),
      at: Date.parse('2025-01-01'),
    };
    expect(names('leaves').length).toBeGreaterThan(80);
    for (const name of names('leaves')) {
      const [leaf] = await parseCertificates(file('leaves', name));
      const outcome = await findPath(leaf, { ...search, spent: { checks: 0 } }).then(
        () => 'valid',
        ({ message }) => message,
      );
      const [causes, usual] = name.startsWith('Valid')
        ? [UNSUPPORTED, /^valid$/]
        : [CAUSES, /^The certificate of/];
      expect.soft(outcome, name).toMatch(causes.find(([words]) => words.test(name))?.[1] ?? usual);
    }
  },
  120_000,
);
