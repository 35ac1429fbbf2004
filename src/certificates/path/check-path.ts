// The checks of RFC 5280, section 6, on a path whose signatures are known to be good.
import * as x509 from '@peculiar/asn1-x509';
import { mayBeUsedFor, type Parsed } from '../x509/certificate.ts';
import { checkNameConstraints } from './check-name-constraints.ts';
import { checkNotRevoked, type Revocation } from './check-revocation.ts';
import { refusal } from './refusal.ts';

const UNDERSTOOD = [
  x509.id_ce_basicConstraints,
  x509.id_ce_keyUsage,
  x509.id_ce_extKeyUsage,
  x509.id_ce_subjectAltName,
  x509.id_ce_certificatePolicies,
  x509.id_ce_nameConstraints,
  x509.id_ce_cRLDistributionPoints,
];
const UNSUPPORTED: Partial<Record<string, string>> = {
  [x509.id_ce_policyConstraints]: 'policy constraints',
  [x509.id_ce_policyMappings]: 'policy mappings',
  [x509.id_ce_inhibitAnyPolicy]: 'inhibit anyPolicy',
};

/** A certificate with which an authority changes its own key. */
const isSelfIssued = ({ subject, issuer }: Parsed): boolean => subject === issuer;

function checkAlone(certificate: Parsed, at: number): void {
  const { notBefore, notAfter } = certificate.info;
  if (at < Date.parse(notBefore))
    throw refusal('not-yet-valid', certificate, `is not valid before ${notBefore}`);
  if (at > Date.parse(notAfter)) throw refusal('expired', certificate, `expired at ${notAfter}`);
  // To pass over policy constraints would trust an authority further than its issuer did.
  const unknown = certificate.extensions.find(
    ({ extnID, critical }) =>
      extnID === x509.id_ce_policyConstraints || (critical && !UNDERSTOOD.includes(extnID)),
  )?.extnID;
  if (!unknown) return;
  const name = UNSUPPORTED[unknown];
  throw refusal(
    'unknown-extension',
    certificate,
    `has an extension that cannot be checked here: ${name ? `${name} (${unknown})` : unknown}`,
  );
}

/** @param below The authorities between it and the end of the path. */
function checkIssuer(issuer: Parsed, below: Parsed[]): void {
  if (!issuer.info.isCA)
    throw refusal('not-a-ca', issuer, "is not an authority's, by its basic constraints");
  if (!mayBeUsedFor(issuer, x509.KeyUsageFlags.keyCertSign))
    throw refusal('wrong-key-usage', issuer, 'may not sign certificates, by its key usage');
  const length = below.filter((each) => !isSelfIssued(each)).length;
  if (length > (issuer.pathLength ?? Infinity))
    throw refusal(
      'path-too-long',
      issuer,
      `allows a path length of ${issuer.pathLength ?? ''} below it`,
    );
}

/** @param path From the end certificate up to the anchor. */
export async function checkPath(
  path: Parsed[],
  revocation: Revocation | undefined,
  at: number,
): Promise<void> {
  for (const [i, certificate] of [...path.entries()].reverse()) {
    checkAlone(certificate, at);
    if (i > 0) checkIssuer(certificate, path.slice(1, i));
    const above = path.slice(i + 1);
    if (i === 0 || !isSelfIssued(certificate))
      for (const authority of above) checkNameConstraints(certificate, authority);
    if (revocation && above.length > 0) await checkNotRevoked(certificate, above, revocation, at);
  }
}
