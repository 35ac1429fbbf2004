// The checks of RFC 5280, section 6, on a path whose signatures are known to be good.
import * as x509 from '@peculiar/asn1-x509';
import { TinguinError, type ErrorCode } from '../protocol/errors.ts';
import type { Parsed } from './x509/certificate.ts';
import type { Crl } from './x509/crl.ts';
import { isSignedBy } from './x509/signatures.ts';

const UNDERSTOOD = [
  x509.id_ce_basicConstraints,
  x509.id_ce_keyUsage,
  x509.id_ce_extKeyUsage,
  x509.id_ce_subjectAltName,
  x509.id_ce_certificatePolicies,
];
/** To pass these over would trust an authority further than its issuer did, so they count as critical. */
const RESTRICTING = [x509.id_ce_nameConstraints, x509.id_ce_policyConstraints];

export function refusal(code: ErrorCode, { info }: Parsed, problem: string): TinguinError {
  return new TinguinError(code, `The certificate of “${info.userDN}” ${problem}.`);
}

export const mayBeUsedFor = ({ keyUsage }: Parsed, flags: number): boolean =>
  keyUsage === undefined || (keyUsage & flags) !== 0;

function checkAlone(certificate: Parsed, at: number): void {
  const { notBefore, notAfter } = certificate.info;
  if (at < Date.parse(notBefore))
    throw refusal('not-yet-valid', certificate, `is not valid before ${notBefore}`);
  if (at > Date.parse(notAfter)) throw refusal('expired', certificate, `expired at ${notAfter}`);
  const unknown = certificate.extensions.find(
    ({ extnID, critical }) =>
      RESTRICTING.includes(extnID) || (critical && !UNDERSTOOD.includes(extnID)),
  );
  if (unknown)
    throw refusal(
      'unknown-extension',
      certificate,
      `has an extension that cannot be checked here: ${unknown.extnID}`,
    );
}

/** @param below The authorities between it and the end of the path. */
function checkIssuer(issuer: Parsed, below: Parsed[]): void {
  if (!issuer.info.isCA)
    throw refusal('not-a-ca', issuer, "is not an authority's, by its basic constraints");
  if (!mayBeUsedFor(issuer, x509.KeyUsageFlags.keyCertSign))
    throw refusal('wrong-key-usage', issuer, 'may not sign certificates, by its key usage');
  // A certificate with which an authority changes its own key does not count.
  const length = below.filter(({ subject, issuer: name }) => subject !== name).length;
  if (length > (issuer.pathLength ?? Infinity))
    throw refusal(
      'path-too-long',
      issuer,
      `allows a path length of ${issuer.pathLength ?? ''} below it`,
    );
}

async function problemWith(
  crl: Crl,
  signers: Parsed[],
  at: number,
): Promise<[ErrorCode, string] | undefined> {
  const verdicts = await Promise.all(
    signers.map(({ info }) => isSignedBy(crl.signed, info.publicKey)),
  );
  const signer = signers[verdicts.indexOf(true)];
  if (!signer) return ['bad-crl', 'has a bad signature'];
  if (!mayBeUsedFor(signer, x509.KeyUsageFlags.cRLSign))
    return ['wrong-key-usage', 'is signed by a key whose usage forbids that'];
  if (!(at >= crl.thisUpdate && at <= crl.nextUpdate))
    return ['bad-crl', 'is out of date, or not valid yet'];
  return crl.isPartial
    ? ['bad-crl', 'has a critical extension that cannot be checked here']
    : undefined;
}

/** @param above An authority that has changed keys may sign its CRL with either. */
async function checkNotRevoked(
  certificate: Parsed,
  above: Parsed[],
  crls: Crl[],
  at: number,
): Promise<void> {
  const own = crls.filter(({ issuer }) => issuer === certificate.issuer);
  const signers = above.filter(({ subject }) => subject === certificate.issuer);
  const problems = await Promise.all(own.map((crl) => problemWith(crl, signers, at)));
  const good = own.filter((_, i) => !problems[i]);
  if (good.length === 0) {
    const [code, problem] = problems[0] ?? ['no-crl', 'is missing'];
    throw refusal(
      code,
      certificate,
      `cannot be checked: the CRL of “${certificate.info.caDN}” ${problem}`,
    );
  }
  const time = good.map(({ revoked }) => revoked.get(certificate.info.serialNo)).find(Boolean);
  if (time) throw refusal('revoked', certificate, `was revoked at ${time.toJSON()}`);
}

/** @param path From the end certificate up to the anchor. */
export async function checkPath(
  path: Parsed[],
  crls: Crl[] | undefined,
  at: number,
): Promise<void> {
  for (const [i, certificate] of [...path.entries()].reverse()) {
    checkAlone(certificate, at);
    if (i > 0) checkIssuer(certificate, path.slice(1, i));
    if (crls && i < path.length - 1)
      await checkNotRevoked(certificate, path.slice(i + 1), crls, at);
  }
}
