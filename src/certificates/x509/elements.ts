// Steps through ASN.1 one element at a time. A tree of a long file would take 200 times its size.
import { DER } from '@noble/curves/abstract/der.js';
import { fromBER } from 'asn1js';
import type { Bytes } from '../../protocol/bytes.ts';
import { fromHex, toHex } from '../../protocol/encodings.ts';
import { TinguinError } from '../../protocol/errors.ts';

export const TAGS = {
  integer: 0x02,
  octets: 0x04,
  oid: 0x06,
  text: 0x0c,
  sequence: 0x30,
  context0: 0xa0,
  context1: 0xa1,
};

/** Both are views of the file, and not copies. */
export interface Element {
  tag: number;
  whole: Bytes;
  content: Bytes;
}

/** BER may leave a length open, and then only a tree shows where the element ends. */
const MAX_BER_NODES = 100_000;

function firstInBer(bytes: Bytes, tag: number): Element {
  const { offset, result } = fromBER(bytes, { maxNodes: MAX_BER_NODES, copyInput: false });
  if (/node count/i.test(result.error))
    throw new TinguinError('too-large', 'This file is too large for BER. Save it as DER or PEM.');
  if (offset < 0) throw new TypeError('This is not ASN.1.');
  const { idBlock, lenBlock } = result;
  const start = idBlock.blockLength + lenBlock.blockLength;
  const end = lenBlock.isIndefiniteForm ? offset - 2 : offset;
  return { tag, whole: bytes.subarray(0, offset), content: bytes.subarray(start, end) };
}

export function firstIn(bytes: Bytes): Element {
  const tag = bytes[0] ?? 0;
  try {
    const { v: content, l: rest } = DER._tlv.decode(tag, bytes);
    return { tag, whole: bytes.subarray(0, bytes.length - rest.length), content };
  } catch {
    return firstInBer(bytes, tag);
  }
}

export function* elementsIn(bytes: Bytes): Generator<Element, void> {
  for (let rest = bytes; rest.length > 0;) {
    const element = firstIn(rest);
    yield element;
    rest = rest.subarray(element.whole.length);
  }
}

const MAX_FIELDS = 8;

/** The members of a sequence that is a record, and not a list. */
export function fieldsOf(element: Element | undefined): Element[] {
  const fields = [];
  for (const field of elementsIn(element?.content ?? new Uint8Array()))
    if (fields.push(field) > MAX_FIELDS) throw new TypeError('The ASN.1 has another shape.');
  return fields;
}

export function sequenceOf(fields: Element[]): Bytes {
  const content = fields.map(({ whole }) => toHex(whole)).join('');
  return fromHex(DER._tlv.encode(TAGS.sequence, content)) ?? new Uint8Array();
}
