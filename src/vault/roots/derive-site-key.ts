import { p256 } from '@noble/curves/nist.js';
import { hkdf } from '../../primitives/hkdf.ts';
import { toBase64url } from '../../protocol/bytes.ts';
import type { ReceiptKey } from '../../protocol/receipt.ts';
import type { RootSecret } from './derive.ts';

export interface SiteKey extends ReceiptKey {
  d: string;
}

/**
 * FIPS 186-5, A.2.1: 384 bits, reduced modulo n - 1, plus 1. WebCrypto can do neither that nor, in
 * every browser, compute the public point.
 */
export async function deriveSiteKey(
  root: RootSecret,
  origin: string,
  counter: number,
): Promise<SiteKey> {
  const d = p256.utils.randomSecretKey(
    await hkdf(root, `tinguin/site-key/${counter}/${origin}`, { bits: 384 }),
  );
  const point = p256.getPublicKey(d, false);
  return {
    kty: 'EC',
    crv: 'P-256',
    x: toBase64url(point.subarray(1, 33)),
    y: toBase64url(point.subarray(33)),
    d: toBase64url(d),
  };
}
