import * as v from 'valibot';
import { problem } from '../../protocol/language/problems.ts';
import { MAX_SITE_COUNTER } from '../../protocol/limits.ts';
import { thumbprintOf } from '../../protocol/receipt.ts';
import { listReceiptClaims } from '../receipts/index.ts';
import { listRecords, type Listing } from '../records/list-records.ts';
import { BLOCK_RECORDS, SEAL_RECORDS, SITE_RECORDS, siteHash } from '../records/site-names.ts';
import { getUnlessDamaged } from '../records/user-records.ts';
import type { Vault } from '../vault.ts';
import { readSiteKeys } from './read-site-keys.ts';
import type { SiteKeys } from './site-keys.ts';
import { addForgotten, readForgotten, siteSchema, type KeyRef } from './site-record.ts';
import { sealSchema, type Seal } from './site-seals.ts';

/** A site that has a key, is blocked, or both. */
export interface SiteInfo {
  origin: string;
  isKnown?: boolean;
  /** Of the key that signed last: the `sub` of that receipt. Absent if the key is lost. */
  fingerprint?: string | undefined;
  lastUsedAt?: string | undefined;
  /** Its last receipt was signed with another key than the current root's. */
  awaitsHandOver?: boolean;
  /** Whether a backup brought another key for it. */
  hasOtherKey?: boolean;
  isBlocked?: boolean;
  seal?: Seal;
}

const blockSchema = v.object({ origin: v.string() });

async function describe(keys: SiteKeys): Promise<SiteInfo> {
  const { origin, site } = keys;
  if (!site) return { origin, isKnown: true };
  const key = await keys.keyOf(site.lastKey ?? site.keys[0]);
  return {
    origin,
    isKnown: true,
    fingerprint: key && (await thumbprintOf(key)),
    lastUsedAt: site.lastUsedAt ?? site.createdAt,
    awaitsHandOver: site.lastKey && (await keys.successorOf(site.lastKey)) !== undefined,
    hasOtherKey: site.keys.length > 1,
  };
}

/** A site whose record is damaged is listed too, if a receipt tells its origin. */
async function listKnown(vault: Vault): Promise<Listing<SiteInfo>> {
  const { items, damaged } = await listRecords(vault, SITE_RECORDS, siteSchema);
  const signedFor = damaged.length > 0 ? await listReceiptClaims(vault) : [];
  return vault.withRecords(async (records, header) => {
    const [origins, nameless] = [items.map(({ origin }) => origin), new Set(damaged)];
    for (const origin of new Set(signedFor.map(({ aud }) => aud))) {
      if (nameless.delete(SITE_RECORDS + (await siteHash(header, origin)))) origins.push(origin);
    }
    const sites = origins.map(async (origin) =>
      describe(await readSiteKeys(vault, records, header, origin)),
    );
    return { items: await Promise.all(sites), damaged: [...nameless] };
  });
}

export async function listSites(vault: Vault): Promise<Listing<SiteInfo>> {
  const known = await listKnown(vault);
  const blocks = await listRecords(vault, BLOCK_RECORDS, blockSchema);
  const seals = await listRecords(vault, SEAL_RECORDS, sealSchema);
  const sites = new Map<string, SiteInfo>();
  for (const part of [
    ...known.items,
    ...blocks.items.map(({ origin }) => ({ origin, isBlocked: true })),
    ...seals.items.map((seal) => ({ origin: seal.origin, seal })),
  ]) {
    sites.set(part.origin, { ...sites.get(part.origin), ...part });
  }
  return {
    items: [...sites.values()].sort((a, b) => a.origin.localeCompare(b.origin)),
    damaged: [...known.damaged, ...blocks.damaged, ...seals.damaged],
  };
}

/** Whether the person has, or can derive, that key for the site. */
export function isOwnSiteKey(vault: Vault, origin: string, thumbprint: string): Promise<boolean> {
  return vault.withRecords(async (records, header) => {
    const keys = await readSiteKeys(vault, records, header, origin);
    return (await keys.find([thumbprint])) !== undefined;
  });
}

export function setBlocked(vault: Vault, origin: string, isBlocked: boolean): Promise<void> {
  return vault.withRecords(async (records, header) => {
    const name = BLOCK_RECORDS + (await siteHash(header, origin));
    if (isBlocked) await records.set(name, { origin });
    else records.delete(name);
  });
}

/** Gives a site a new key, by raising its counter. Its receipts stay, and so do a block and a seal. */
export function forgetSite(vault: Vault, origin: string): Promise<void> {
  return vault.withRecords(async (records, header) => {
    const { site, newest } = await readSiteKeys(vault, records, header, origin);
    const keys: KeyRef[] = site?.keys ?? [newest];
    const earlier = (await readForgotten(records, origin)).counter;
    const counter = 1 + Math.max(earlier, site?.highest ?? 0, ...keys.map((key) => key.counter));
    if (counter > MAX_SITE_COUNTER) {
      throw problem(
        'too-large',
        'A site can be forgotten {count} times, and this one has been. You can still block it.',
        { count: MAX_SITE_COUNTER },
      );
    }
    await addForgotten(records, { origin, counter, keys });
    records.delete(SITE_RECORDS + (await siteHash(header, origin)));
  });
}

/** For damaged records that `listSites` cannot put an origin to. */
export function deleteDamagedSites(vault: Vault, names: readonly string[]): Promise<void> {
  return vault.withRecords(async (records) => {
    for (const name of names)
      if (!(await getUnlessDamaged(records, name, v.object({})))) records.delete(name);
  });
}

/** Puts the next of a site's keys in use, and keeps the present one. */
export function switchSiteKey(vault: Vault, origin: string): Promise<void> {
  return vault.withRecords(async (records, header) => {
    const name = SITE_RECORDS + (await siteHash(header, origin));
    const site = await records.get(name, siteSchema);
    if (!site) return;
    const [first, ...others] = site.keys;
    await records.set(name, {
      ...site,
      keys: [...others, first],
      lastKey: others[0],
      sessionKey: undefined,
    });
  });
}
