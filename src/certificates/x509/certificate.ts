import * as x509 from '@peculiar/asn1-x509';
import { fingerprintOf } from '../../primitives/jwk.ts';
import { toPem } from '../../primitives/key-files/pem.ts';
import { sha256, type Bytes } from '../../protocol/bytes.ts';
import { toHex } from '../../protocol/encodings.ts';
import { TinguinError } from '../../protocol/errors.ts';
import { decode, encode, extensionIn, findItems, type Encoded, type Item } from './der-files.ts';
import { comparable, nameToText, partsOf, type NameParts } from './names.ts';
import { p521KeyIn } from './p521.ts';
import {
  STATUSES,
  statusPolicy,
  typePolicy,
  TYPES,
  type CertificateType,
  type Scope,
  type Status,
} from './profile.ts';
import { serialToHex, serialToNumber } from './serial.ts';
import { publicKeyIn, type Signed } from './signatures.ts';
import type { TrustSettings } from './trust-settings.ts';

/** What a certificate says. It is plain data, and reading it checks nothing. */
export interface Certificate {
  pem: string;
  /** SHA-256 of the whole certificate, as OpenSSL prints it. */
  fingerprint: string;
  /** In lower-case hex, after a minus sign if it is negative. */
  serialNo: string;
  userDN: string;
  caDN: string;
  /** The parts of `userDN`, and a mail address. */
  subject: NameParts;
  /** The sites that it names. */
  origins: string[];
  /** The key's RFC 7638 thumbprint: a CryptoKeyInfo's `fingerprint`. */
  keyId: string;
  publicKey: JsonWebKey | undefined;
  /** ISO 8601. */
  notBefore: string;
  notAfter: string;
  isCA: boolean;
  scope: Scope;
  /** Only a TINGUIN authority states these two. */
  type: CertificateType | undefined;
  status: Status | undefined;
}

/** The same, with what a check needs. */
export interface Parsed {
  info: Certificate;
  der: Bytes;
  signed: Signed;
  /** Its `publicKey`, or a key of a kind that serves only to verify. */
  verifyingKey: JsonWebKey | undefined;
  trust: TrustSettings | undefined;
  serial: bigint;
  subjectName: x509.Name;
  issuerName: x509.Name;
  otherNames: x509.GeneralName[];
  /** In the form in which names are compared. */
  subject: string;
  issuer: string;
  pathLength: number | undefined;
  /** Undefined where the certificate sets no limit. */
  keyUsage: number | undefined;
  purposes: string[] | undefined;
  extensions: x509.Extension[];
  /** The identifiers of its own key and its issuer's, in hex. */
  ownKey: string | undefined;
  issuerKey: string | undefined;
  distributionPoints: x509.DistributionPoint[];
  crlUrl: string | undefined;
}

const { digitalSignature, nonRepudiation, keyCertSign } = x509.KeyUsageFlags;

export const mayBeUsedFor = ({ keyUsage }: Parsed, flags: number): boolean =>
  keyUsage === undefined || (keyUsage & flags) !== 0;

export const isSameAs =
  (one: Parsed) =>
  (other: Parsed): boolean =>
    one.info.fingerprint === other.info.fingerprint;

export async function hexFingerprint(der: Bytes, hash = 'SHA-256'): Promise<string> {
  return toHex(new Uint8Array(await crypto.subtle.digest(hash, der)))
    .toUpperCase()
    .replace(/..(?!$)/g, '$&:');
}

const inHex = (id: { buffer: ArrayBuffer } | undefined): string | undefined =>
  id && toHex(new Uint8Array(id.buffer));

function isoTime(time: x509.Time): string {
  const date = time.getTime();
  if (Number.isNaN(date.getTime()))
    throw new TinguinError('damaged', 'A date in this certificate is damaged.');
  return date.toISOString();
}

async function parseCertificate({ der, trusted }: Item): Promise<Parsed> {
  const whole = decode(der, x509.Certificate, 'certificate');
  const { tbsCertificate: tbs, signatureAlgorithm: algorithm } = whole;
  const extensions = Array.from(tbs.extensions ?? []);
  if (
    new Set(extensions.map(({ extnID }) => extnID)).size < extensions.length ||
    !algorithm.isEqual(tbs.signature)
  ) {
    throw new TinguinError(
      'damaged',
      'This certificate repeats an extension, or names two algorithms.',
    );
  }
  const read = <T>(id: string, Type: new () => T): T | undefined =>
    extensionIn(extensions, id, Type);
  const constraints = read(x509.id_ce_basicConstraints, x509.BasicConstraints);
  const keyUsage = read(x509.id_ce_keyUsage, x509.KeyUsage)?.toNumber();
  const otherNames = Array.from(read(x509.id_ce_subjectAltName, x509.SubjectAlternativeName) ?? []);
  const policies = Array.from(
    read(x509.id_ce_certificatePolicies, x509.CertificatePolicies) ?? [],
    (policy) => policy.policyIdentifier,
  );
  const purposes = read(x509.id_ce_extKeyUsage, x509.ExtendedKeyUsage);
  const email = otherNames.find(({ rfc822Name }) => rfc822Name)?.rfc822Name;
  const spki = encode(tbs.subjectPublicKeyInfo);
  const publicKey = await publicKeyIn(spki);
  const serial = new Uint8Array(tbs.serialNumber);
  const distributionPoints = Array.from(
    read(x509.id_ce_cRLDistributionPoints, x509.CRLDistributionPoints) ?? [],
  );

  return {
    der,
    signed: { content: whole.tbsCertificateRaw, algorithm, signature: whole.signatureValue },
    verifyingKey: publicKey ?? (await p521KeyIn(spki)),
    trust: trusted?.settings,
    serial: serialToNumber(serial),
    subjectName: tbs.subject,
    issuerName: tbs.issuer,
    otherNames,
    subject: comparable(tbs.subject),
    issuer: comparable(tbs.issuer),
    pathLength: constraints?.pathLenConstraint,
    keyUsage,
    purposes: purposes && Array.from(purposes),
    extensions,
    ownKey: inHex(read(x509.id_ce_subjectKeyIdentifier, x509.SubjectKeyIdentifier)),
    issuerKey: inHex(
      read(x509.id_ce_authorityKeyIdentifier, x509.AuthorityKeyIdentifier)?.keyIdentifier,
    ),
    distributionPoints,
    crlUrl: distributionPoints[0]?.distributionPoint?.fullName?.[0]?.uniformResourceIdentifier,
    info: {
      // A vault stores this text, so it keeps the trust settings.
      pem: trusted ? toPem('TRUSTED CERTIFICATE', trusted.whole) : toPem('CERTIFICATE', der),
      fingerprint: await hexFingerprint(der),
      serialNo: serialToHex(serial),
      userDN: nameToText(tbs.subject),
      caDN: nameToText(tbs.issuer),
      subject: { ...partsOf(tbs.subject), ...(email && { email }) },
      origins: otherNames.flatMap(({ uniformResourceIdentifier: uri }) => uri ?? []),
      keyId: await (publicKey ? fingerprintOf(publicKey) : sha256(spki)),
      publicKey,
      notBefore: isoTime(tbs.validity.notBefore),
      notAfter: isoTime(tbs.validity.notAfter),
      isCA: constraints?.cA ?? false,
      scope:
        (keyUsage ?? digitalSignature) & (digitalSignature | nonRepudiation | keyCertSign)
          ? 'signature'
          : 'encryption',
      type: TYPES.find((type) => policies.includes(typePolicy(type))),
      status: STATUSES.find((status) => policies.includes(statusPolicy(status))),
    },
  };
}

/** One file or a list of them. */
export type EncodedList = Encoded | readonly Encoded[];

export const listOf = (files: EncodedList): readonly Encoded[] =>
  Array.isArray(files) ? (files as Encoded[]) : [files as Encoded];

export async function parseCertificates(files: EncodedList): Promise<Parsed[]> {
  return Promise.all(
    listOf(files)
      .flatMap((file) => findItems(file, 'certificate'))
      .map(parseCertificate),
  );
}

/** Every certificate in PEM, DER or PKCS#7. It checks none of them. */
export async function readCertificates(file: Encoded): Promise<[Certificate, ...Certificate[]]> {
  const [first, ...rest] = (await parseCertificates(file)).map(({ info }) => info);
  if (first) return [first, ...rest];
  throw new TinguinError('wrong-format', 'This bundle holds no certificate.');
}
