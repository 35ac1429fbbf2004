import { CompactSign } from 'jose/jws/compact/sign';
import * as v from 'valibot';
import { sha256, utf8 } from '../protocol/bytes.ts';
import {
  RECEIPT_ALGORITHM,
  RECEIPT_TYPE,
  thumbprintOf,
  type ReceiptClaims,
  type ReceiptKey,
} from '../protocol/receipt.ts';
import type { Vault } from './vault.ts';

const P256 = { name: 'ECDSA', namedCurve: 'P-256' };

const privateKeySchema = v.object({
  kty: v.literal('EC'),
  crv: v.literal('P-256'),
  x: v.string(),
  y: v.string(),
  d: v.string(),
});

const siteSchema = v.object({ origin: v.string(), createdAt: v.string(), key: privateKeySchema });
type Site = v.InferOutput<typeof siteSchema>;

async function newSite(origin: string): Promise<Site> {
  const { privateKey } = await crypto.subtle.generateKey(P256, true, ['sign']);
  const key = v.parse(privateKeySchema, await crypto.subtle.exportKey('jwk', privateKey));
  return { origin, createdAt: new Date().toISOString(), key };
}

/**
 * Signs a receipt with the key of its audience, which is made and stored at first use. This is the
 * only use of a site's key, so no other signature can pass for a receipt.
 */
export async function signReceipt(
  vault: Vault,
  claims: Omit<ReceiptClaims, 'sub'>,
): Promise<string> {
  const { key } = await vault.withRecords(async (records, { siteSalt }) => {
    const name = `site/${await sha256(utf8(`${siteSalt} ${claims.aud}`))}`;
    const known = await records.get(name, siteSchema);
    if (known) return known;
    const site = await newSite(claims.aud);
    await records.set(name, site);
    return site;
  });

  const jwk: ReceiptKey = { kty: key.kty, crv: key.crv, x: key.x, y: key.y };
  const payload: ReceiptClaims = { ...claims, sub: await thumbprintOf(jwk) };
  return new CompactSign(utf8(JSON.stringify(payload)))
    .setProtectedHeader({ alg: RECEIPT_ALGORITHM, typ: RECEIPT_TYPE, jwk })
    .sign(await crypto.subtle.importKey('jwk', key, P256, false, ['sign']));
}
