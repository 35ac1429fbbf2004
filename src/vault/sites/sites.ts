import * as v from 'valibot';
import { thumbprintOf } from '../../protocol/receipt.ts';
import { listRecords, type Listing } from '../records/list-records.ts';
import type { Vault } from '../vault.ts';
import { siteSchema } from './site-keys.ts';
import { sealSchema, type Seal } from './site-seals.ts';
import { BLOCK_RECORDS, SEAL_RECORDS, SITE_RECORDS, siteHash } from './site-standing.ts';

/** A site that has a key, is blocked, or both. */
interface SiteInfo {
  origin: string;
  /** The RFC 7638 thumbprint: the `sub` of its receipts. */
  fingerprint?: string;
  lastUsedAt?: string;
  /** Whether a backup brought another key for it. */
  hasOtherKey?: boolean;
  isBlocked: boolean;
  seal?: Seal;
}

const blockSchema = v.object({ origin: v.string() });

export async function listSites(vault: Vault): Promise<Listing<SiteInfo>> {
  const keys = await listRecords(vault, SITE_RECORDS, siteSchema);
  const blocks = await listRecords(vault, BLOCK_RECORDS, blockSchema);
  const seals = await listRecords(vault, SEAL_RECORDS, sealSchema);
  const sites = new Map<string, SiteInfo>();
  for (const { origin, key, otherKeys = [], createdAt, lastUsedAt = createdAt } of keys.items) {
    sites.set(origin, {
      origin,
      fingerprint: await thumbprintOf(key),
      lastUsedAt,
      hasOtherKey: otherKeys.length > 0,
      isBlocked: false,
    });
  }
  for (const { origin } of blocks.items) {
    sites.set(origin, { ...sites.get(origin), origin, isBlocked: true });
  }
  for (const seal of seals.items) {
    sites.set(seal.origin, {
      isBlocked: false,
      ...sites.get(seal.origin),
      origin: seal.origin,
      seal,
    });
  }
  return {
    items: [...sites.values()].sort((a, b) => a.origin.localeCompare(b.origin)),
    damaged: [...keys.damaged, ...blocks.damaged, ...seals.damaged],
  };
}

export function setBlocked(vault: Vault, origin: string, isBlocked: boolean): Promise<void> {
  return vault.withRecords(async (records, header) => {
    const name = BLOCK_RECORDS + (await siteHash(header, origin));
    if (isBlocked) await records.set(name, { origin });
    else records.delete(name);
  });
}

/** Deletes a site's key. Its receipts stay, and so do a block and a seal. */
export function forgetSite(vault: Vault, origin: string): Promise<void> {
  return vault.withRecords(async (records, header) => {
    records.delete(SITE_RECORDS + (await siteHash(header, origin)));
  });
}

/** Puts the next of a site's keys in use, and keeps the present one. */
export function switchSiteKey(vault: Vault, origin: string): Promise<void> {
  return vault.withRecords(async (records, header) => {
    const name = SITE_RECORDS + (await siteHash(header, origin));
    const site = await records.get(name, siteSchema);
    const [key, ...others] = site?.otherKeys ?? [];
    if (site && key) await records.set(name, { ...site, key, otherKeys: [...others, site.key] });
  });
}
