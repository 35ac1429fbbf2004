import * as asn1 from 'asn1js';
import type { Bytes } from '../../protocol/bytes.ts';

// Typed views of what asn1js has parsed. Each throws if the node is of another kind.

export type Node = asn1.AsnType;

function expect<T>(node: unknown, Kind: new () => T): T {
  if (node instanceof Kind) return node;
  throw new TypeError('The ASN.1 has another shape.');
}

export function parseDer(der: Uint8Array): Node {
  const { offset, result } = asn1.fromBER(der);
  if (offset < 0) throw new TypeError('This is not ASN.1.');
  return result;
}

export const childrenOf = (node: Node | undefined): Node[] =>
  expect(node, asn1.Constructed).valueBlock.value;

export const oidOf = (node: Node | undefined): string =>
  expect(node, asn1.ObjectIdentifier).getValue();

export const octetsOf = (node: Node | undefined): Bytes =>
  new Uint8Array(expect(node, asn1.OctetString).getValue());

export const bitStringOf = (node: Node | undefined): Bytes =>
  new Uint8Array(expect(node, asn1.BitString).valueBlock.valueHexView);

export const numberOf = (node: Node | undefined): number =>
  Number(expect(node, asn1.Integer).toBigInt());

/** Big-endian, without the sign byte. */
export function unsignedOf(node: Node | undefined): Bytes {
  const bytes = new Uint8Array(expect(node, asn1.Integer).valueBlock.valueHexView);
  return bytes.subarray(
    Math.max(
      0,
      bytes.findIndex((byte) => byte !== 0),
    ),
  );
}

/** The tag numbers of a sequence's members, which tell one kind of key file from another. */
export function shapeOf(node: Node): string {
  return childrenOf(node)
    .map(({ idBlock }) => (idBlock.tagClass === 1 ? idBlock.tagNumber : 'x'))
    .join();
}
