import type { Certificate } from '../../certificates/x509/certificate.ts';
import { visibleLine } from '../../protocol/text/visible-text.ts';

const LABELS: Partial<Record<string, string>> = {
  name: 'Name',
  email: 'Mail',
  title: 'Job title',
  unit: 'Unit',
  organization: 'Organization',
  locality: 'Place',
  state: 'State',
  country: 'Country',
  origin: 'Site',
  serialNumber: 'Number',
};

export const STATUS_WORDS = {
  'point-and-click': 'By no one',
  electronic: "By the authority's operator",
  notary: 'In person',
};

export const TYPE_WORDS = {
  hybrid: 'All that I registered',
  key: 'Only my name',
  attribute: 'Only organization, job title and country',
};

/** Anyone can write a certificate, so its words are made visible before they are shown. */
export function labelled(fields: Partial<Record<string, string>>): Record<string, string> {
  return Object.fromEntries(
    Object.entries(fields).map(([name, text = '']) => [
      LABELS[name] ?? visibleLine(name),
      visibleLine(text),
    ]),
  );
}

export const inLines = (fields: Partial<Record<string, string>>): string =>
  Object.entries(labelled(fields))
    .map((pair) => pair.join(': '))
    .join('\n');

export const nameOf = ({ subject, userDN }: Certificate): string =>
  visibleLine(subject.name ?? subject.organization ?? userDN) || 'No name';

export const issuerOf = ({ caDN }: Certificate): string =>
  visibleLine(caDN.replace(/^CN=([^,]*)$/, '$1'));

/** In short lines, for comparing. */
export const inRows = (fingerprint: string): string =>
  fingerprint.replace(fingerprint.includes(':') ? /(.{23}):/g : /^(.{22})/g, '$1\n');

export const hasExpired = ({ notAfter }: Certificate): boolean => Date.parse(notAfter) < Date.now();
