import { CompactSign } from 'jose/jws/compact/sign';
import * as v from 'valibot';
import { utf8, type Bytes } from '../../protocol/bytes.ts';
import { TinguinError } from '../../protocol/errors.ts';
import { problem } from '../../protocol/language/problems.ts';
import {
  RECEIPT_ALGORITHM,
  RECEIPT_TYPE,
  thumbprintOf,
  type ReceiptClaims,
  type ReceiptKey,
} from '../../protocol/receipt.ts';
import type { TinguinRequest } from '../../protocol/request.ts';
import { keepReceipt } from '../receipts/index.ts';
import { BLOCK_RECORDS, SITE_RECORDS, siteHash } from '../records/site-names.ts';
import type { SiteKey } from '../roots/derive-site-key.ts';
import { RECEIPT_CALLS } from '../users/service-calls.ts';
import type { Vault } from '../vault.ts';
import { readSiteKeys } from './read-site-keys.ts';
import type { Consent, Obstacle, SiteKeys } from './site-keys.ts';
import { isSameKey, lacking, privateKeySchema, type KeyRef, type Site } from './site-record.ts';

/** A key that a certificate names, with the chain as `x5c` has it. */
export interface CertifiedKey {
  key: JsonWebKey;
  x5c: string[];
}

/** The vault adds `sub` and `next_key`. */
export type UnsignedClaims = Omit<ReceiptClaims, 'sub' | 'next_key'>;

export type Attempt = { receipt: string } | { obstacle: Obstacle };

const publicHalf = ({ kty, crv, x, y }: SiteKey): ReceiptKey => ({ kty, crv, x, y });

export async function signWith(
  { key: secret, x5c }: { key: JsonWebKey | undefined; x5c?: string[] },
  claims: UnsignedClaims,
  next?: SiteKey,
): Promise<string> {
  const key = v.parse(privateKeySchema, secret);
  const jwk = publicHalf(key);
  const payload: ReceiptClaims = {
    ...claims,
    sub: await thumbprintOf(jwk),
    next_key: next && publicHalf(next),
  };
  return new CompactSign(utf8(JSON.stringify(payload)))
    .setProtectedHeader({ alg: RECEIPT_ALGORITHM, typ: RECEIPT_TYPE, jwk, x5c })
    .sign(
      await crypto.subtle.importKey('jwk', key, { name: 'ECDSA', namedCurve: 'P-256' }, false, [
        'sign',
      ]),
    );
}

interface Signing {
  title: string;
  request: TinguinRequest;
  consent?: Consent | undefined;
  certified?: CertifiedKey | undefined;
  /** From `sessionSeedFor`. */
  sessionKey?: KeyRef | undefined;
}

/** The site's record once `used` has signed. That key becomes the first only if there is no other. */
async function afterSigning(
  keys: SiteKeys,
  used: KeyRef,
  { certified, sessionKey }: Signing,
): Promise<Site> {
  const now = new Date().toISOString();
  const site: Site = {
    origin: keys.origin,
    createdAt: now,
    keys: [used],
    ...keys.site,
    lastUsedAt: now,
  };
  if (!certified) {
    if (!(await keys.keyOf(site.keys[0]))) site.keys = [used, ...lacking([used], site.keys)];
    site.lastKey = used;
    site.highest = Math.max(site.highest ?? 0, used.counter);
  }
  if (sessionKey) site.sessionKey = isSameKey(sessionKey, site.keys[0]) ? undefined : sessionKey;
  return site;
}

/**
 * Signs a receipt with a certified key, or else with one of its audience's. It resolves only once the
 * receipt and its request are stored. A site's key signs nothing else, so no other signature can pass
 * for a receipt.
 */
export async function signReceipt(
  vault: Vault,
  claims: UnsignedClaims,
  signing: Signing,
): Promise<Attempt> {
  const { title, request, consent, certified, sessionKey } = signing;
  vault.authorize(...RECEIPT_CALLS);
  return vault.withRecords(async (records, header) => {
    const hash = await siteHash(header, claims.aud);
    if (await records.has(BLOCK_RECORDS + hash)) {
      throw new TinguinError('not-allowed', `The person has blocked ${claims.aud}.`);
    }
    const keys = await readSiteKeys(vault, records, header, claims.aud);
    // The site's key changed after the handshake. The server would pin a channel key that this
    // vault will not derive again.
    if (sessionKey && keys.site && !isSameKey(sessionKey, await keys.forSessions())) {
      throw problem(
        'not-allowed',
        "The site's key was changed in another window meanwhile. Ask the site again.",
      );
    }

    const used = certified ? keys.newest : await keys.choose(request.keys ?? [], consent);
    if (typeof used === 'string') return { obstacle: used };
    const receipt = await (certified
      ? signWith(certified, claims)
      : signWith({ key: await keys.keyOf(used) }, claims, await keys.successorOf(used)));
    // A certified receipt shows the site no site key, so it must not fix which one is the site's
    // first.
    const isUnsettled =
      certified && !keys.site && (!sessionKey || (await records.has(SITE_RECORDS + hash)));
    if (!keys.isForgotten(used) && !isUnsettled)
      await records.set(SITE_RECORDS + hash, await afterSigning(keys, used, signing));
    await keepReceipt(records, { id: claims.jti, title, receipt }, request);
    return { receipt };
  });
}

/**
 * The seed of the key that proves the person in a site's sealed sessions. It follows from one of the
 * site's keys, so a backup, a passkey or Forget covers both. Nothing is stored until `signReceipt` is
 * handed `sessionKey`: a site for which nothing is signed stays unknown.
 */
export function sessionSeedFor(
  vault: Vault,
  origin: string,
): Promise<{ seed: Bytes; sessionKey: KeyRef }> {
  return vault.withRecords(async (records, header) => {
    const keys = await readSiteKeys(vault, records, header, origin);
    const sessionKey = await keys.forSessions();
    const { d } = (await keys.keyOf(sessionKey)) as SiteKey;
    const seed = await crypto.subtle.digest('SHA-256', utf8(`tinguin/session-key/${d}`));
    return { seed: new Uint8Array(seed), sessionKey };
  });
}
