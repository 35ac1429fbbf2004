import { fromBase64 } from '../../protocol/bytes.ts';
import { toHex } from '../../protocol/encodings.ts';
import { decodeText } from '../../protocol/text/decode-text.ts';

/** Every PKCS#12 file starts with a sequence, the version 3 and another sequence. */
const START = /^30([0-7].|80|81.{2}|82.{4}|83.{6}|84.{8})02010330/;

/** The bytes of a PKCS#12 file, which may be in base64. Undefined for any other file. */
export function asPkcs12(file: Uint8Array): Uint8Array | undefined {
  const startsRight = (bytes: Uint8Array | undefined): boolean =>
    bytes !== undefined && START.test(toHex(bytes.subarray(0, 10)));
  return startsRight(file) ? file : [fromBase64(decodeText(file))].find(startsRight);
}
