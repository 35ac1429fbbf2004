import {
  AttributeTypeAndValue,
  AttributeValue,
  Name,
  type GeneralName,
  RelativeDistinguishedName,
} from '@peculiar/asn1-x509';

/** The parts of a name that have a word here, with their labels in a distinguished name. */
const PARTS = {
  name: ['CN', '2.5.4.3'],
  title: ['title', '2.5.4.12'],
  unit: ['OU', '2.5.4.11'],
  organization: ['O', '2.5.4.10'],
  locality: ['L', '2.5.4.7'],
  state: ['ST', '2.5.4.8'],
  country: ['C', '2.5.4.6'],
  serialNumber: ['serialNumber', '2.5.4.5'],
  email: ['emailAddress', '1.2.840.113549.1.9.1'],
} as const;

export type NameParts = Partial<Record<keyof typeof PARTS, string>>;

const ENTRIES = Object.entries(PARTS) as [keyof NameParts, readonly [label: string, oid: string]][];
const partWith = (type: string): (typeof ENTRIES)[number] | undefined =>
  ENTRIES.find(([, [, oid]]) => oid === type);

export function buildName(parts: NameParts): Name {
  const rdns = ENTRIES.flatMap(([part, [, type]]) => {
    const text = parts[part];
    if (!text || part === 'email') return [];
    const isPrintable = part === 'country' || part === 'serialNumber';
    const value = new AttributeValue(
      isPrintable ? { printableString: text } : { utf8String: text },
    );
    return [new RelativeDistinguishedName([new AttributeTypeAndValue({ type, value })])];
  });
  return new Name(rdns);
}

const attributesOf = (name: Name): AttributeTypeAndValue[][] =>
  Array.from(name, (rdn) => Array.from(rdn));

export function partsOf(name: Name): NameParts {
  const known = attributesOf(name)
    .flat()
    .flatMap(({ type, value }) => {
      const part = partWith(type)?.[0];
      return part ? [[part, value.toString()] as const] : [];
    });
  return Object.fromEntries(known);
}

export const mailAddressesIn = (name: Name): string[] =>
  attributesOf(name)
    .flat()
    .flatMap(({ type, value }) => (type === PARTS.email[1] ? [value.toString()] : []));

/** In the certificate's order. A value is escaped, so that it cannot pass for another part. */
export function nameToText(name: Name): string {
  const write = ({ type, value }: AttributeTypeAndValue): string =>
    `${partWith(type)?.[1][0] ?? type}=${value.toString().replace(/[,+"\\<>;=]/g, '\\$&')}`;
  return attributesOf(name)
    .map((rdn) => rdn.map(write).join('+'))
    .join(', ');
}

/** RFC 5280, section 7.1: names match whatever their string types, letter case and spacing. */
export function comparable(name: Name): string {
  const fold = ({ type, value }: AttributeTypeAndValue): string =>
    `${type}=${value.toString().normalize('NFKC').toLowerCase().trim().replace(/\s+/g, ' ')}`;
  return JSON.stringify(attributesOf(name).map((rdn) => rdn.map(fold).sort()));
}

/** Those of the names that are distinguished names, in the form in which they are compared. */
export const directoryNames = (names: Iterable<GeneralName>): string[] =>
  [...names].flatMap(({ directoryName }) => (directoryName ? [comparable(directoryName)] : []));
