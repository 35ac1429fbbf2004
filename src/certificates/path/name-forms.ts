// When a name is within a subtree of its own form: RFC 5280, section 4.2.1.10.
import { AsnIpConverter, type GeneralName } from '@peculiar/asn1-x509';
import { octetsOf } from '../../primitives/key-files/asn1.ts';
import { urlOf } from '../../protocol/origin.ts';
import { comparable, nameToText } from '../x509/names.ts';

/** `partly` is a wildcard that stands for names inside and outside. Undefined is "cannot tell". */
export type Overlap = boolean | 'partly' | undefined;

const HOST = /^(\*\.)?[\w-]+(\.[\w-]+)*$/;
const fold = (host: string): string => host.toLowerCase().replace(/\.$/, '');

/** A base with a leading dot stands for the hosts below it, and any other for one host. */
function hostWithin(host: string, base: string): Overlap {
  if (!HOST.test(host)) return undefined;
  return base === '' || (base.startsWith('.') ? host.endsWith(base) : host === base);
}

function dnsWithin(name: string, base: string): Overlap {
  const within = hostWithin(name, base);
  if (within !== false) return within;
  return name.endsWith(`.${base}`) || (name === base.replace(/^[^.]+/, '*') && 'partly');
}

function mailWithin(address: string, base: string): Overlap {
  const [, local, host = ''] = /^([^@"]+)@([^@]+)$/.exec(address) ?? [];
  const at = base.lastIndexOf('@');
  const within = hostWithin(fold(host), fold(base.slice(at + 1)));
  return within && (at <= 0 || local === base.slice(0, at));
}

function uriWithin(uri: string, base: string): Overlap {
  const host = fold(urlOf(uri)?.hostname ?? '');
  return /^[\d.]*$/.test(host) ? undefined : hostWithin(host, fold(base));
}

function ipBytes(text: string): Uint8Array {
  try {
    return octetsOf(AsnIpConverter.toASN(text));
  } catch {
    return new Uint8Array();
  }
}

/** A range is an address followed by a mask. */
function ipWithin(address: Uint8Array, range: Uint8Array): Overlap {
  const { length } = address;
  if (![4, 16].includes(length) || ![8, 32].includes(range.length)) return undefined;
  return (
    range.length === 2 * length &&
    address.every((byte, i) => ((byte ^ (range[i] ?? 0)) & (range[length + i] ?? 0)) === 0)
  );
}

export const formOf = (name: GeneralName): string | undefined =>
  Object.entries(name).find(([, value]) => value !== undefined)?.[0];

export function nameInWords(name: GeneralName): string {
  if (name.directoryName) return nameToText(name.directoryName);
  const text = name.dNSName ?? name.rfc822Name ?? name.uniformResourceIdentifier ?? name.iPAddress;
  return text ?? formOf(name) ?? '';
}

/** Both must be of one form. */
export function overlapOf(name: GeneralName, base: GeneralName): Overlap {
  // `comparable` gives a list of a name's parts. Without its closing bracket, the base's list is a
  // prefix of every name below it.
  if (name.directoryName && base.directoryName)
    return comparable(name.directoryName).startsWith(comparable(base.directoryName).slice(0, -1));
  const [text, baseText] = [nameInWords(name), nameInWords(base)];
  switch (formOf(name)) {
    case 'dNSName':
      return dnsWithin(fold(text), fold(baseText));
    case 'rfc822Name':
      return mailWithin(text, baseText);
    case 'uniformResourceIdentifier':
      return uriWithin(text, baseText);
    case 'iPAddress':
      return ipWithin(ipBytes(text), ipBytes(baseText));
    default:
      return undefined;
  }
}
