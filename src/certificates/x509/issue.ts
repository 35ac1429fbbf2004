import { OctetString } from '@peculiar/asn1-schema';
import * as x509 from '@peculiar/asn1-x509';
import { toPem } from '../../primitives/key-files/pem.ts';
import type { Bytes } from '../../protocol/bytes.ts';
import { fromHex } from '../../protocol/encodings.ts';
import { decode, encode } from './der-files.ts';
import { buildName, type NameParts } from './names.ts';
import {
  statusPolicy,
  typePolicy,
  type CertificateType,
  type Scope,
  type Status,
} from './profile.ts';
import { publicKeyIn, type Signer } from './signatures.ts';

export interface Issuer {
  signer: Signer;
  name: NameParts;
  crlUrl?: string | undefined;
}

interface Content {
  /** In hex. */
  serialNo: string;
  subject: NameParts;
  origin?: string | undefined;
  spki: Bytes;
  notBefore: Date;
  notAfter: Date;
  scope: Scope | 'authority';
  type?: CertificateType;
  status?: Status;
}

export const REASONS = [
  'unspecified',
  'keyCompromise',
  'affiliationChanged',
  'superseded',
  'cessationOfOperation',
] as const;
export type Reason = (typeof REASONS)[number];

const Usage = x509.KeyUsageFlags;

function extension(extnID: string, value: unknown, critical = false): x509.Extension {
  return new x509.Extension({ extnID, critical, extnValue: new OctetString(encode(value)) });
}

/** A set top bit would make the number negative. */
function serialFrom(hex: string): ArrayBuffer {
  return (fromHex(/^[89a-f]/.test(hex) ? `00${hex}` : hex) ?? new Uint8Array()).buffer;
}

/** X.509 has no fractions of a second. */
const wholeSecond = (date: Date): Date => new Date(date.getTime() - date.getMilliseconds());

async function keyIdentifier(spki: Bytes): Promise<ArrayBuffer> {
  return (await crypto.subtle.digest('SHA-256', spki)).slice(0, 20);
}

async function authorityKey({ signer }: Issuer): Promise<x509.Extension> {
  const id = new x509.KeyIdentifier(await keyIdentifier(signer.spki));
  return extension(
    x509.id_ce_authorityKeyIdentifier,
    new x509.AuthorityKeyIdentifier({ keyIdentifier: id }),
  );
}

async function usageOf({ scope, spki }: Content): Promise<number> {
  if (scope === 'authority') return Usage.keyCertSign | Usage.cRLSign;
  if (scope === 'signature') return Usage.digitalSignature | Usage.nonRepudiation;
  return (await publicKeyIn(spki))?.kty === 'RSA' ? Usage.keyEncipherment : Usage.keyAgreement;
}

async function extensionsOf(issuer: Issuer, content: Content): Promise<x509.Extension[]> {
  const {
    subject: { email },
    origin,
    type,
    status,
  } = content;
  const uri = (uniformResourceIdentifier: string): x509.GeneralName =>
    new x509.GeneralName({ uniformResourceIdentifier });
  const names = [
    ...(email ? [new x509.GeneralName({ rfc822Name: email })] : []),
    ...(origin ? [uri(origin)] : []),
  ];
  const policies = [type && typePolicy(type), status && statusPolicy(status)].flatMap(
    (policyIdentifier) =>
      policyIdentifier ? [new x509.PolicyInformation({ policyIdentifier })] : [],
  );
  const crl =
    issuer.crlUrl &&
    new x509.DistributionPoint({
      distributionPoint: new x509.DistributionPointName({ fullName: [uri(issuer.crlUrl)] }),
    });
  return [
    extension(
      x509.id_ce_basicConstraints,
      new x509.BasicConstraints({ cA: content.scope === 'authority' }),
      true,
    ),
    extension(x509.id_ce_keyUsage, new x509.KeyUsage(await usageOf(content)), true),
    extension(
      x509.id_ce_subjectKeyIdentifier,
      new x509.SubjectKeyIdentifier(await keyIdentifier(content.spki)),
    ),
    await authorityKey(issuer),
    names.length > 0 &&
      extension(x509.id_ce_subjectAltName, new x509.SubjectAlternativeName(names)),
    policies.length > 0 &&
      extension(x509.id_ce_certificatePolicies, new x509.CertificatePolicies(policies)),
    crl && extension(x509.id_ce_cRLDistributionPoints, new x509.CRLDistributionPoints([crl])),
  ].filter((each) => each instanceof x509.Extension);
}

export async function makeCertificate(issuer: Issuer, content: Content): Promise<string> {
  const { signer } = issuer;
  const tbsCertificate = new x509.TBSCertificate({
    version: x509.Version.v3,
    serialNumber: serialFrom(content.serialNo),
    signature: signer.algorithm,
    issuer: buildName(issuer.name),
    validity: new x509.Validity({
      notBefore: wholeSecond(content.notBefore),
      notAfter: wholeSecond(content.notAfter),
    }),
    subject: buildName(content.subject),
    subjectPublicKeyInfo: decode(content.spki, x509.SubjectPublicKeyInfo, 'certificate'),
    extensions: new x509.Extensions(await extensionsOf(issuer, content)),
  });
  const signatureValue = (await signer.sign(encode(tbsCertificate))).slice().buffer;
  return toPem(
    'CERTIFICATE',
    encode(
      new x509.Certificate({
        tbsCertificate,
        signatureAlgorithm: signer.algorithm,
        signatureValue,
      }),
    ),
  );
}

export async function makeCrl(
  issuer: Issuer,
  list: {
    number: number;
    thisUpdate: Date;
    nextUpdate: Date;
    revoked: { serialNo: string; at: Date; reason: Reason }[];
  },
): Promise<Bytes> {
  const { signer } = issuer;
  const entries = list.revoked.map(
    ({ serialNo, at, reason }) =>
      new x509.RevokedCertificate({
        userCertificate: serialFrom(serialNo),
        revocationDate: new x509.Time(wholeSecond(at)),
        crlEntryExtensions:
          reason === 'unspecified'
            ? undefined
            : [extension(x509.id_ce_cRLReasons, new x509.CRLReason(x509.CRLReasons[reason]))],
      }),
  );
  const tbsCertList = new x509.TBSCertList({
    version: x509.Version.v2,
    signature: signer.algorithm,
    issuer: buildName(issuer.name),
    thisUpdate: new x509.Time(wholeSecond(list.thisUpdate)),
    nextUpdate: new x509.Time(wholeSecond(list.nextUpdate)),
    revokedCertificates: entries.length > 0 ? entries : undefined,
    crlExtensions: [
      await authorityKey(issuer),
      extension(x509.id_ce_cRLNumber, new x509.CRLNumber(list.number)),
    ],
  });
  const signature = (await signer.sign(encode(tbsCertList))).slice().buffer;
  return encode(
    new x509.CertificateList({ tbsCertList, signatureAlgorithm: signer.algorithm, signature }),
  );
}
