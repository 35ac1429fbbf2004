import { AsnConvert } from '@peculiar/asn1-schema';
import { bytesAtHand } from '../../primitives/data.ts';
import { childrenOf, oidOf, parseDer } from '../../primitives/key-files/asn1.ts';
import { decodePemBlock, findPemBlocks } from '../../primitives/key-files/pem.ts';
import { fromBase64, type Bytes } from '../../protocol/bytes.ts';
import { checkArgument, TinguinError } from '../../protocol/errors.ts';
import { formatBytes, MAX_KEY_FILE_BYTES } from '../../protocol/limits.ts';
import { decodeText } from '../../protocol/text/decode-text.ts';

/** PEM or DER, as text or bytes, or a certificate that this package gave. PEM may hold several. */
export type Encoded = string | Uint8Array | ArrayBuffer | { pem: string };

const LABELS = {
  certificate: /^((X509|TRUSTED) )?CERTIFICATE$|^PKCS7$/,
  CRL: /^X509 CRL$/,
  'certificate request': /^(NEW )?CERTIFICATE REQUEST$/,
};
type Kind = keyof typeof LABELS;

const DER_SEQUENCE = 0x30;
const SIGNED_DATA = '1.2.840.113549.1.7.2';
/** Enough for a CRL that fills the limit on files. */
const MAX_NODES = 1_000_000;

/** The certificates in a PKCS#7 bundle. Anything else is given back as it is. */
function unbundle(der: Bytes): Bytes[] {
  try {
    const [type, content] = childrenOf(parseDer(der));
    if (oidOf(type) !== SIGNED_DATA) return [der];
    const set = childrenOf(childrenOf(content)[0]).find(({ idBlock }) => idBlock.tagClass === 3);
    return childrenOf(set).map((node) => new Uint8Array(node.valueBeforeDecodeView));
  } catch {
    return [der];
  }
}

/** Everything of one kind in a file, however it was saved. Other blocks, such as keys, are passed over. */
export function findDer(file: Encoded, kind: Kind): Bytes[] {
  const bytes = bytesAtHand(typeof file === 'object' && 'pem' in file ? file.pem : file);
  checkArgument(bytes !== undefined, `Pass a ${kind} as PEM or DER, in a string or bytes.`);
  if (bytes.length > MAX_KEY_FILE_BYTES) {
    throw new TinguinError(
      'too-large',
      `The ${kind} file is over the limit of ${formatBytes(MAX_KEY_FILE_BYTES)}.`,
    );
  }
  // The second byte of a long DER sequence is no character of any text.
  const isDer = bytes[0] === DER_SEQUENCE && (bytes[1] ?? 0) > 0x80;
  const text = isDer ? '' : decodeText(bytes);
  const blocks = findPemBlocks(text);
  const bare = isDer ? bytes : fromBase64(text);
  const found =
    bare?.[0] === DER_SEQUENCE
      ? [bare]
      : blocks.filter(({ label }) => LABELS[kind].test(label)).map(decodePemBlock);
  if (found.length > 0) return kind === 'certificate' ? found.flatMap(unbundle) : found;
  const what = blocks[0] ? `a ${blocks[0].label} block, but ` : '';
  throw new TinguinError('wrong-format', `This holds ${what}no ${kind} in PEM or DER.`);
}

export function decode<T>(der: Uint8Array | ArrayBuffer, Type: new () => T, kind: Kind): T {
  try {
    return AsnConvert.parse(
      der,
      Type,
      kind === 'CRL' ? { berOptions: { maxNodes: MAX_NODES } } : {},
    );
  } catch {
    // The cause could quote a key that was given by mistake.
    throw new TinguinError(
      'damaged',
      `This is not a whole ${kind}: it is damaged, or something else.`,
    );
  }
}

export const encode = (value: unknown): Bytes => new Uint8Array(AsnConvert.serialize(value));
