import { AsnConvert } from '@peculiar/asn1-schema';
import type { Extension } from '@peculiar/asn1-x509';
import { bytesAtHand } from '../../primitives/data.ts';
import { oidOf, parseDer } from '../../primitives/key-files/asn1.ts';
import { decodePemBlock, findPemBlocks, type PemBlock } from '../../primitives/key-files/pem.ts';
import { fromBase64, type Bytes } from '../../protocol/bytes.ts';
import { checkArgument, TinguinError } from '../../protocol/errors.ts';
import { formatBytes, MAX_KEY_FILE_BYTES } from '../../protocol/limits.ts';
import { decodeText } from '../../protocol/text/decode-text.ts';
import { elementsIn, fieldsOf, firstIn, TAGS, type Element } from './elements.ts';
import { isTrustSettings, readTrustSettings, type TrustSettings } from './trust-settings.ts';

/** PEM or DER, as text or bytes, or a certificate that this package gave. It may hold several. */
export type Encoded = string | Uint8Array | ArrayBuffer | { pem: string };

const LABELS = {
  certificate: /^((X509|TRUSTED) )?CERTIFICATE$|^PKCS7$|^CMS$/,
  CRL: /^X509 CRL$|^PKCS7$|^CMS$/,
  'certificate request': /^(NEW )?CERTIFICATE REQUEST$/,
};
type Kind = keyof typeof LABELS;

/** One certificate, CRL or request. */
export interface Item {
  der: Bytes;
  /** Where trust settings follow a certificate. `whole` is both together. */
  trusted?: { settings: TrustSettings; whole: Bytes };
}

const SIGNED_DATA = '1.2.840.113549.1.7.2';
/** What an editor or a transfer may leave after DER: zeros, line ends, spaces and Ctrl-Z. */
const PADDING = [0, 0x09, 0x0a, 0x0d, 0x1a, 0x20];

export function orDamaged<T>(kind: Kind, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof TinguinError) throw error;
    // The cause could quote a key that was given by mistake.
    throw new TinguinError(
      'damaged',
      `This is not a whole ${kind}: it is damaged, or something else.`,
    );
  }
}

/** The certificates or the CRLs in a PKCS#7 bundle. Anything else is given back as it is. */
function unbundle(element: Element, kind: Kind): Item[] {
  const [type, content] = fieldsOf(element);
  if (type?.tag !== TAGS.oid || oidOf(parseDer(type.whole)) !== SIGNED_DATA)
    return [{ der: element.whole }];
  const wanted = kind === 'CRL' ? TAGS.context1 : TAGS.context0;
  const set = fieldsOf(fieldsOf(content)[0]).find(({ tag }) => tag === wanted);
  return set ? Array.from(elementsIn(set.content), ({ whole }) => ({ der: whole })) : [];
}

/** Everything that stands end to end in some bytes. */
function itemsIn(bytes: Bytes, kind: Kind): Item[] {
  const items: Item[] = [];
  for (let at = 0; at < bytes.length;) {
    if (PADDING.includes(bytes[at] ?? 0)) {
      at++;
      continue;
    }
    const element = firstIn(bytes.subarray(at));
    if (element.tag !== TAGS.sequence) throw new TypeError('The ASN.1 has another shape.');
    const last = items.at(-1);
    at += element.whole.length;
    if (kind === 'certificate' && last && !last.trusted && isTrustSettings(element)) {
      const whole = new Uint8Array([...last.der, ...element.whole]);
      last.trusted = { settings: readTrustSettings(element), whole };
    } else for (const item of unbundle(element, kind)) items.push(item);
  }
  return items;
}

/** As in OpenSSL, stray bytes after the certificate in a plain block do no harm. */
function itemsInBlock(block: PemBlock, kind: Kind): Item[] {
  const bytes = decodePemBlock(block);
  try {
    return itemsIn(bytes, kind);
  } catch (error) {
    if (block.label !== 'CERTIFICATE') throw error;
    return unbundle(firstIn(bytes), kind);
  }
}

/** Everything of one kind in a file, however it was saved. Other blocks, such as keys, are passed over. */
export function findItems(file: Encoded, kind: Kind): Item[] {
  const bytes = bytesAtHand(typeof file === 'object' && 'pem' in file ? file.pem : file);
  checkArgument(bytes !== undefined, `Pass a ${kind} as PEM or DER, in a string or bytes.`);
  if (bytes.length > MAX_KEY_FILE_BYTES) {
    throw new TinguinError(
      'too-large',
      `The ${kind} file is over the limit of ${formatBytes(MAX_KEY_FILE_BYTES)}.`,
    );
  }
  // The second byte of a long sequence, in DER or BER, is no character of any text.
  const isDer = bytes[0] === TAGS.sequence && (bytes[1] ?? 0) >= 0x80;
  const text = isDer ? '' : decodeText(bytes);
  const blocks = findPemBlocks(text);
  const bare = isDer ? bytes : fromBase64(text);
  if (bare?.[0] === TAGS.sequence) return orDamaged(kind, () => itemsIn(bare, kind));
  const found = blocks.filter(({ label }) => LABELS[kind].test(label));
  if (found.length > 0)
    return orDamaged(kind, () => found.flatMap((block) => itemsInBlock(block, kind)));
  const what = blocks[0] ? `a ${blocks[0].label} block, but ` : '';
  throw new TinguinError('wrong-format', `This holds ${what}no ${kind} in PEM or DER.`);
}

export const findDer = (file: Encoded, kind: Kind): Bytes[] =>
  findItems(file, kind).map(({ der }) => der);

export function decode<T>(der: Uint8Array | ArrayBuffer, Type: new () => T, kind: Kind): T {
  return orDamaged(kind, () => AsnConvert.parse(der, Type));
}

export function extensionIn<T>(
  extensions: Extension[],
  id: string,
  Type: new () => T,
  kind: Kind = 'certificate',
): T | undefined {
  const found = extensions.find(({ extnID }) => extnID === id);
  return found && decode(found.extnValue.buffer, Type, kind);
}

export const encode = (value: unknown): Bytes => new Uint8Array(AsnConvert.serialize(value));
