import { compactVerify, errors } from 'jose';
import { concat, fromBase64url } from '../protocol/bytes.ts';
import { nodeCrypto } from '../protocol/node-crypto.ts';
import type { ReceiptKey } from '../protocol/receipt.ts';

/** What the window writes: three parts, of which the last has 64 bytes. */
const PLAIN_JWS = /^[\w-]+\.([\w-]+)\.([\w-]{85}[AQgw])$/;

/** As a point, which takes less time to import than a JWK. */
function importKey({ x, y }: ReceiptKey): Promise<CryptoKey> {
  const point = concat([Uint8Array.of(4), fromBase64url(x), fromBase64url(y)]);
  return crypto.subtle.importKey('raw', point, { name: 'ECDSA', namedCurve: 'P-256' }, false, [
    'verify',
  ]);
}

/**
 * The payload of an ES256 JWS, or undefined if its signature is wrong. Node's own check is over twice as
 * fast as WebCrypto's. Anything unusual goes to jose, so both accept the same receipts.
 */
export async function signedPayload(
  receipt: string,
  key: ReceiptKey,
  header: object,
): Promise<Uint8Array | undefined> {
  const [, payload, signature] = (!('crit' in header) && PLAIN_JWS.exec(receipt)) || [];
  if (nodeCrypto && payload && signature && payload.length % 4 !== 1) {
    const signed = Buffer.from(receipt.slice(0, -signature.length - 1), 'latin1');
    const options = { key: { ...key }, format: 'jwk', dsaEncoding: 'ieee-p1363' } as const;
    const isGood = nodeCrypto.verify(
      'sha256',
      signed,
      options,
      Buffer.from(signature, 'base64url'),
    );
    return isGood ? Buffer.from(payload, 'base64url') : undefined;
  }
  try {
    return (await compactVerify(receipt, await importKey(key))).payload;
  } catch (error) {
    if (error instanceof errors.JWSSignatureVerificationFailed) return undefined;
    throw error;
  }
}
