// Which certificates a CRL speaks for: RFC 5280, section 6.3.3, steps (b) and (d).
import * as x509 from '@peculiar/asn1-x509';
import { toHex } from '../../protocol/encodings.ts';
import type { Parsed } from '../x509/certificate.ts';
import type { Crl } from '../x509/crl.ts';
import { encode, extensionIn } from '../x509/der-files.ts';
import { comparable, directoryNames } from '../x509/names.ts';

/** The flags from keyCompromise to aACompromise. */
export const ALL_REASONS = 0x1fe;

const keyOf = (name: x509.GeneralName): string =>
  name.directoryName ? comparable(name.directoryName) : toHex(encode(name));

function namesOf(point: x509.DistributionPointName, { issuerName }: Crl): string[] {
  const { fullName = [], nameRelativeToCRLIssuer: last } = point;
  return last ? [comparable(new x509.Name([...issuerName, last]))] : fullName.map(keyOf);
}

/** Those that it names, and the one that every certificate has: its issuer. */
function pointsOf({
  distributionPoints,
  issuerName,
  extensions,
}: Parsed): x509.DistributionPoint[] {
  const otherNames = extensionIn(extensions, x509.id_ce_issuerAltName, x509.IssueAlternativeName);
  const fullName = [new x509.GeneralName({ directoryName: issuerName })];
  if (otherNames) fullName.push(...otherNames);
  const distributionPoint = new x509.DistributionPointName({ fullName });
  return [...distributionPoints, new x509.DistributionPoint({ distributionPoint })];
}

function isFrom(point: x509.DistributionPoint, crl: Crl, certificate: Parsed): boolean {
  const { cRLIssuer, distributionPoint } = point;
  const hasIssuer = cRLIssuer
    ? crl.scope?.indirectCRL && directoryNames(cRLIssuer).includes(crl.issuer)
    : crl.issuer === certificate.issuer;
  if (!hasIssuer) return false;
  if (!crl.scope?.distributionPoint) return true;
  const wanted = distributionPoint ? namesOf(distributionPoint, crl) : (cRLIssuer ?? []).map(keyOf);
  return namesOf(crl.scope.distributionPoint, crl).some((name) => wanted.includes(name));
}

/** For each CRL, the flags of the reasons for which it would list the certificate, or 0. */
export function reasonsCovered(certificate: Parsed, crls: Crl[]): number[] {
  const points = pointsOf(certificate);
  return crls.map((crl) => {
    const { scope } = crl;
    const isForOthers = certificate.info.isCA
      ? scope?.onlyContainsUserCerts
      : scope?.onlyContainsCACerts;
    if (isForOthers || scope?.onlyContainsAttributeCerts) return 0;
    const wanted = points
      .filter((point) => isFrom(point, crl, certificate))
      .reduce((all, { reasons }) => all | (reasons?.toNumber() ?? ALL_REASONS), 0);
    return wanted & (scope?.onlySomeReasons?.toNumber() ?? ALL_REASONS) & ALL_REASONS;
  });
}
