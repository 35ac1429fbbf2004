import { CompactSign } from 'jose/jws/compact/sign';
import * as v from 'valibot';
import { utf8, type Bytes } from '../../protocol/bytes.ts';
import { TinguinError } from '../../protocol/errors.ts';
import {
  RECEIPT_ALGORITHM,
  RECEIPT_TYPE,
  thumbprintOf,
  type ReceiptClaims,
  type ReceiptKey,
} from '../../protocol/receipt.ts';
import type { TinguinRequest } from '../../protocol/request.ts';
import { keepReceipt } from '../receipts/index.ts';
import { RECEIPT_CALLS } from '../users/service-calls.ts';
import type { Vault } from '../vault.ts';
import { BLOCK_RECORDS, SITE_RECORDS, siteHash } from './site-standing.ts';

const P256 = { name: 'ECDSA', namedCurve: 'P-256' };

const privateKeySchema = v.object({
  kty: v.literal('EC'),
  crv: v.literal('P-256'),
  x: v.string(),
  y: v.string(),
  d: v.string(),
});

export const siteSchema = v.looseObject({
  origin: v.string(),
  createdAt: v.string(),
  lastUsedAt: v.optional(v.string()),
  key: privateKeySchema,
  /** From backups that had another key for this site. */
  otherKeys: v.optional(v.array(privateKeySchema)),
});
export type Site = v.InferOutput<typeof siteSchema>;

async function newSite(origin: string): Promise<Site> {
  const { privateKey } = await crypto.subtle.generateKey(P256, true, ['sign']);
  const key = v.parse(privateKeySchema, await crypto.subtle.exportKey('jwk', privateKey));
  return { origin, createdAt: new Date().toISOString(), key };
}

/** A key that a certificate names, with the chain as `x5c` has it. */
export interface CertifiedKey {
  key: JsonWebKey;
  x5c: string[];
}

async function signWith(
  { key: secret, x5c }: { key: JsonWebKey; x5c?: string[] },
  claims: Omit<ReceiptClaims, 'sub'>,
): Promise<string> {
  const key = v.parse(privateKeySchema, secret);
  const jwk: ReceiptKey = { kty: key.kty, crv: key.crv, x: key.x, y: key.y };
  const payload: ReceiptClaims = { ...claims, sub: await thumbprintOf(jwk) };
  return new CompactSign(utf8(JSON.stringify(payload)))
    .setProtectedHeader({ alg: RECEIPT_ALGORITHM, typ: RECEIPT_TYPE, jwk, x5c })
    .sign(await crypto.subtle.importKey('jwk', key, P256, false, ['sign']));
}

interface Signing {
  title: string;
  request: TinguinRequest;
  certified?: CertifiedKey | undefined;
  /** From `sessionSeedFor`. */
  unsavedSite?: Site | undefined;
}

/**
 * Signs a receipt with a certified key, or else with its audience's, which is made at first use. It
 * resolves only once key, receipt and request are stored. A site's key signs nothing else, so no
 * other signature can pass for a receipt.
 */
export async function signReceipt(
  vault: Vault,
  claims: Omit<ReceiptClaims, 'sub'>,
  { title, request, certified, unsavedSite }: Signing,
): Promise<string> {
  vault.authorize(...RECEIPT_CALLS);
  return vault.withRecords(async (records, header) => {
    const hash = await siteHash(header, claims.aud);
    if (await records.has(BLOCK_RECORDS + hash)) {
      throw new TinguinError('not-allowed', `The person has blocked ${claims.aud}.`);
    }
    const known = await records.get(SITE_RECORDS + hash, siteSchema);
    // The server would pin a session key that this vault cannot make again.
    if (known && unsavedSite) {
      const message = "The site's key was made in another window meanwhile. Ask the site again.";
      throw new TinguinError('not-allowed', message);
    }
    const site = known ?? unsavedSite ?? (await newSite(claims.aud));
    const receipt = await signWith(certified ?? { key: site.key }, claims);
    await records.set(SITE_RECORDS + hash, { ...site, lastUsedAt: new Date().toISOString() });
    await keepReceipt(records, { id: claims.jti, title, receipt }, request);
    return receipt;
  });
}

/**
 * The seed of the key that proves the person in a site's sealed sessions. It follows from the site's
 * key, so a backup, a switch or forgetting the site covers both. A new site's key is only handed
 * back, for `signReceipt` to store: a site for which nothing is signed stays unknown.
 */
export async function sessionSeedFor(
  vault: Vault,
  origin: string,
): Promise<{ seed: Bytes; unsavedSite: Site | undefined }> {
  const known = await vault.withRecords(async (records, header) =>
    records.get(SITE_RECORDS + (await siteHash(header, origin)), siteSchema),
  );
  const site = known ?? (await newSite(origin));
  const seed = await crypto.subtle.digest('SHA-256', utf8(`tinguin/session-key/${site.key.d}`));
  return { seed: new Uint8Array(seed), unsavedSite: known ? undefined : site };
}
