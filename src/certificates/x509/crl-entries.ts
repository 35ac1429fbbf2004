// A CRL may have 200,000 entries, so they stay as bytes, and only the one that matters is decoded.
import * as x509 from '@peculiar/asn1-x509';
import type { Bytes } from '../../protocol/bytes.ts';
import { toHex } from '../../protocol/encodings.ts';
import { decode, extensionIn } from './der-files.ts';
import { elementsIn, fieldsOf, TAGS, type Element } from './elements.ts';
import { directoryNames } from './names.ts';
import { serialToNumber } from './serial.ts';

export interface CrlEntry {
  at: Date;
  /** A delta CRL says in this way that a hold has ended. */
  isRemoval: boolean;
}

/** The encoded identifiers of the entry extensions in RFC 5280, section 5.3. */
const [REASON, INVALIDITY_DATE, CERTIFICATE_ISSUER] = ['551d15', '551d18', '551d1d'];

interface Entry {
  whole: Bytes;
  serial: Bytes;
  extensions: Element[];
}

function* entriesIn(list: Bytes): Generator<Entry> {
  for (const entry of elementsIn(list)) {
    const [serial, date, extensions] = fieldsOf(entry);
    if (serial?.tag !== TAGS.integer || !date) throw new TypeError('This is no CRL entry.');
    yield { whole: entry.whole, serial: serial.content, extensions: fieldsOf(extensions) };
  }
}

const idOf = (extension: Element): string =>
  toHex(fieldsOf(extension)[0]?.content ?? new Uint8Array());

/** The first entry extension that forbids the use of the CRL. */
export function unknownEntryExtension(list: Bytes, isIndirect: boolean): string | undefined {
  for (const { extensions } of entriesIn(list)) {
    for (const extension of extensions) {
      const id = idOf(extension);
      if (id === CERTIFICATE_ISSUER && !isIndirect) return x509.id_ce_certificateIssuer;
      // The critical flag is the middle one of three fields, and is usually left out.
      if (
        [REASON, INVALIDITY_DATE, CERTIFICATE_ISSUER].includes(id) ||
        fieldsOf(extension).length < 3
      )
        continue;
      const { critical, extnID } = decode(extension.whole, x509.Extension, 'CRL');
      if (critical) return extnID;
    }
  }
  return undefined;
}

function issuersIn({ whole }: Element): string[] {
  const { extnValue } = decode(whole, x509.Extension, 'CRL');
  return directoryNames(decode(extnValue.buffer, x509.CertificateIssuer, 'CRL'));
}

export function entryFor(
  list: Bytes,
  crlIssuer: string,
  certificate: { issuer: string; serial: bigint },
): CrlEntry | undefined {
  // In an indirect CRL, an entry that names an issuer does so for the following entries too.
  let named: Element | undefined;
  for (const { whole, serial, extensions } of entriesIn(list)) {
    named = extensions.find((each) => idOf(each) === CERTIFICATE_ISSUER) ?? named;
    if (serialToNumber(serial) !== certificate.serial) continue;
    if (!(named ? issuersIn(named) : [crlIssuer]).includes(certificate.issuer)) continue;
    const { revocationDate, crlEntryExtensions = [] } = decode(
      whole,
      x509.RevokedCertificate,
      'CRL',
    );
    const reason = extensionIn(
      crlEntryExtensions,
      x509.id_ce_cRLReasons,
      x509.CRLReason,
      'CRL',
    )?.reason;
    return { at: revocationDate.getTime(), isRemoval: reason === x509.CRLReasons.removeFromCRL };
  }
  return undefined;
}
