import * as x509 from '@peculiar/asn1-x509';
import type { Bytes } from '../../protocol/bytes.ts';
import { serialToHex } from './certificate.ts';
import { decode } from './der-files.ts';
import { comparable } from './names.ts';
import type { Signed } from './signatures.ts';

export interface Crl {
  signed: Signed;
  issuer: string;
  thisUpdate: number;
  nextUpdate: number;
  /** A critical extension makes it a part or a delta, which cannot show that a certificate is good. */
  isPartial: boolean;
  /** The time of each revocation, by serial number. */
  revoked: Map<string, Date>;
}

export function parseCrl(der: Bytes): Crl {
  const {
    tbsCertList: tbs,
    tbsCertListRaw: content,
    signatureAlgorithm: algorithm,
    signature,
  } = decode(der, x509.CertificateList, 'CRL');
  const entries = tbs.revokedCertificates ?? [];
  const extensions = [
    ...(tbs.crlExtensions ?? []),
    ...entries.flatMap((entry) => entry.crlEntryExtensions ?? []),
  ];
  return {
    signed: { content, algorithm, signature },
    issuer: comparable(tbs.issuer),
    thisUpdate: tbs.thisUpdate.getTime().getTime(),
    nextUpdate: tbs.nextUpdate?.getTime().getTime() ?? Infinity,
    isPartial: extensions.some(({ critical }) => critical),
    revoked: new Map(
      entries.map((entry) => [serialToHex(entry.userCertificate), entry.revocationDate.getTime()]),
    ),
  };
}
