import * as x509 from '@peculiar/asn1-x509';
import type { Bytes } from '../../protocol/bytes.ts';
import { entryFor, unknownEntryExtension, type CrlEntry } from './crl-entries.ts';
import { decode, extensionIn, orDamaged } from './der-files.ts';
import { fieldsOf, firstIn, sequenceOf, TAGS } from './elements.ts';
import { comparable } from './names.ts';
import type { Signed } from './signatures.ts';

export interface Crl {
  signed: Signed;
  issuerName: x509.Name;
  /** In the form in which names are compared. */
  issuer: string;
  thisUpdate: number;
  nextUpdate: number;
  /** Its issuing distribution point, which says which certificates and reasons it covers. */
  scope: x509.IssuingDistributionPoint | undefined;
  /** A delta lists only changes, so it cannot show that a certificate is good. */
  isDelta: boolean;
  /** A critical extension, its own or an entry's, that is not understood. */
  unknownExtension: string | undefined;
  entryFor(certificate: { issuer: string; serial: bigint }): CrlEntry | undefined;
}

const UNDERSTOOD = [x509.id_ce_issuingDistributionPoint, x509.id_ce_deltaCRLIndicator];

function readCrl(der: Bytes): Crl {
  const [signedPart, ...signing] = fieldsOf(firstIn(der));
  const fields = fieldsOf(signedPart);
  // The entries are the third sequence, after the algorithm and the issuer. The rest is short.
  const list = fields.filter(({ tag }) => tag === TAGS.sequence)[2];
  const head = firstIn(sequenceOf(fields.filter((field) => field !== list)));
  const {
    tbsCertList: tbs,
    signatureAlgorithm: algorithm,
    signature,
  } = decode(sequenceOf([head, ...signing]), x509.CertificateList, 'CRL');
  const extensions = tbs.crlExtensions ?? [];
  if (
    tbs.revokedCertificates?.length ||
    new Set(extensions.map(({ extnID }) => extnID)).size < extensions.length
  )
    throw new TypeError('The CRL repeats a part.');

  const entries = list?.content ?? new Uint8Array();
  const issuer = comparable(tbs.issuer);
  const scope = extensionIn(
    extensions,
    x509.id_ce_issuingDistributionPoint,
    x509.IssuingDistributionPoint,
    'CRL',
  );
  return {
    signed: { content: signedPart?.whole, algorithm, signature },
    issuerName: tbs.issuer,
    issuer,
    thisUpdate: tbs.thisUpdate.getTime().getTime(),
    nextUpdate: tbs.nextUpdate?.getTime().getTime() ?? Infinity,
    scope,
    isDelta: extensions.some(({ extnID }) => extnID === x509.id_ce_deltaCRLIndicator),
    unknownExtension:
      extensions.find(({ extnID, critical }) => critical && !UNDERSTOOD.includes(extnID))?.extnID ??
      unknownEntryExtension(entries, scope?.indirectCRL ?? false),
    entryFor: (certificate) => orDamaged('CRL', () => entryFor(entries, issuer, certificate)),
  };
}

export const parseCrl = (der: Bytes): Crl => orDamaged('CRL', () => readCrl(der));
