import type { Certificate } from '../../certificates/x509/certificate.ts';
import { msg, t } from '../../protocol/language/words.ts';
import { visibleLine } from '../../protocol/text/visible-text.ts';

const LABELS: Partial<Record<string, string>> = {
  name: msg('Name'),
  // Translators: An email address.
  email: msg('Mail'),
  title: msg('Job title'),
  // Translators: A department of an organization.
  unit: msg('Unit'),
  organization: msg('Organization'),
  // Translators: A town or city.
  locality: msg('Place'),
  // Translators: A part of a country, in an address.
  state: msg('State'),
  country: msg('Country'),
  origin: msg('Site'),
  // Translators: The serial number of a certificate's holder.
  serialNumber: msg('Number'),
};

// not-words: Only the Certificates screen shows this, and it is English.
export const STATUS_WORDS = {
  'point-and-click': 'By no one',
  electronic: "By the authority's operator",
  notary: 'In person',
};

// not-words: Only the Certificates screen shows this, and it is English.
export const TYPE_WORDS = {
  hybrid: 'All that I registered',
  key: 'Only my name',
  attribute: 'Only organization, job title and country',
};

/** Anyone can write a certificate, so invisible characters in its fields are spelt out. */
export function labelled(fields: Partial<Record<string, string>>): Record<string, string> {
  return Object.fromEntries(
    Object.entries(fields).map(([name, text = '']) => [
      LABELS[name] ?? visibleLine(name),
      visibleLine(text),
    ]),
  );
}

/** The same as lines of text, with the labels in the person's language. */
export const inLines = (fields: Partial<Record<string, string>>): string =>
  Object.entries(fields)
    .map(
      ([name, text = '']) =>
        `${LABELS[name] ? t(LABELS[name]) : visibleLine(name)}: ${visibleLine(text)}`,
    )
    .join('\n');

// not-words: Only the Certificates screen shows this, and it is English.
export const nameOf = ({ subject, userDN }: Certificate): string =>
  visibleLine(subject.name ?? subject.organization ?? userDN) || 'No name';

export const issuerOf = ({ caDN }: Certificate): string =>
  visibleLine(caDN.replace(/^CN=([^,]*)$/, '$1'));

/** Breaks a fingerprint into short lines, which are easier to compare. */
export const inRows = (fingerprint: string): string =>
  fingerprint.replace(fingerprint.includes(':') ? /(.{23}):/g : /^(.{22})/g, '$1\n');

export const hasExpired = ({ notAfter }: Certificate): boolean => Date.parse(notAfter) < Date.now();
