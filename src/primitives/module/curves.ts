import { ed25519, x25519 } from '@noble/curves/ed25519.js';
import { p256, p384 } from '@noble/curves/nist.js';
import { toBase64url, type Bytes } from '../../protocol/bytes.ts';

export const CURVES = { 'P-256': p256, 'P-384': p384, Ed25519: ed25519, X25519: x25519 };
export type Curve = keyof typeof CURVES;

/** Throws for a point that is not on the curve. A P-curve's point may be compressed. */
export function jwkFromPoint(crv: Curve, point: Uint8Array): JsonWebKey {
  if (crv === 'Ed25519' || crv === 'X25519') {
    if (point.length !== 32) throw new RangeError('A point has 32 bytes.');
    return { kty: 'OKP', crv, x: toBase64url(point) };
  }
  const xy = CURVES[crv].Point.fromBytes(point).toBytes(false).subarray(1);
  const [x, y] = [xy.subarray(0, xy.length / 2), xy.subarray(xy.length / 2)].map(toBase64url);
  return { kty: 'EC', crv, x, y };
}

export function jwkFromSecret(crv: Curve, secret: Uint8Array): JsonWebKey {
  // Some programs drop the leading zeros of a P-curve's secret.
  const d = new Uint8Array(CURVES[crv].lengths.secretKey ?? 0);
  d.set(secret, crv.startsWith('P-') ? d.length - secret.length : 0);
  return {
    ...jwkFromPoint(crv, CURVES[crv].getPublicKey(crv.startsWith('P-') ? d : secret)),
    d: toBase64url(d),
  };
}

const ecdsaOf = (bits: number): typeof p256 => (bits === 384 ? p384 : p256);

export function signatureToDer(bits: number, raw: Bytes): Bytes {
  return ecdsaOf(bits).Signature.fromBytes(raw, 'compact').toBytes('der');
}

export function signatureFromDer(bits: number, der: Bytes): Bytes | undefined {
  try {
    return ecdsaOf(bits).Signature.fromBytes(der, 'der').toBytes('compact');
  } catch {
    return undefined;
  }
}
