import { decodeJwt } from 'jose/jwt/decode';
import type { ReceiptClaims } from '../../../protocol/receipt.ts';
import { listReceipts, type KeptReceipt, type Listing } from '../../../vault/receipts/index.ts';
import type { Vault } from '../../../vault/vault.ts';

export interface Entry extends KeptReceipt {
  claims: ReceiptClaims;
  /** What a search looks through. */
  words: string;
}

/** Empty strings ask for nothing. Days are `YYYY-MM-DD` on the person's calendar, and included. */
export interface Query {
  text: string;
  site: string;
  from: string;
  to: string;
}

/** Without case or accents, so that `cafe` finds `Café`. */
function fold(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .toLowerCase();
}

/** The vault vouches for what it stored, so a list need not verify each signature. */
function toEntry(kept: KeptReceipt): Entry {
  const claims = decodeJwt<ReceiptClaims>(kept.receipt);
  return { ...kept, claims, words: fold(`${claims.aud}\n${claims.shown}`) };
}

/** The newest first. */
export async function loadEntries(vault: Vault, signal?: AbortSignal): Promise<Listing<Entry>> {
  const listing = await listReceipts(vault, toEntry, signal);
  listing.items.sort((a, b) => b.claims.iat - a.claims.iat);
  return listing;
}

export function search(entries: readonly Entry[], { text, site, from, to }: Query): Entry[] {
  const terms = fold(text).split(/\s+/);
  const start = Date.parse(`${from}T00:00:00`) / 1000;
  const end = Date.parse(`${to}T23:59:59`) / 1000;
  return entries.filter(
    ({ claims: { aud, iat }, words }) =>
      (site === '' || aud === site) &&
      !(iat < start || iat > end) &&
      terms.every((term) => words.includes(term)),
  );
}
