import * as v from 'valibot';
import { MAX_SITE_COUNTER } from '../../protocol/limits.ts';
import { listReceiptClaims } from '../receipts/index.ts';
import type { VaultHeader } from '../records/header.ts';
import { SITE_RECORDS, siteHash } from '../records/site-names.ts';
import { getUnlessDamaged, type UserRecords } from '../records/user-records.ts';
import { readRoots, ROOTS_RECORD } from '../roots/roots.ts';
import type { Vault } from '../vault.ts';
import { SiteKeys } from './site-keys.ts';
import { FORGOTTEN_RECORD, readForgotten, siteSchema, type KeyRef } from './site-record.ts';

async function isDamaged(records: UserRecords, name: string): Promise<boolean> {
  return (await records.has(name)) && !(await getUnlessDamaged(records, name, v.object({})));
}

/** The keys that have signed the person's receipts for a site, the oldest first. */
async function keysInReceipts(vault: Vault, keys: SiteKeys): Promise<(KeyRef | undefined)[]> {
  const signed = (await listReceiptClaims(vault)).filter(({ aud }) => aud === keys.origin);
  return Promise.all([...new Set(signed.map(({ sub }) => sub))].map((sub) => keys.find([sub])));
}

const highestOf = (keys: (KeyRef | undefined)[]): number =>
  Math.max(...keys.map((key) => key?.counter ?? 0));

/** Where a record is damaged, the person's receipts may still tell which keys the site has seen. */
export async function readSiteKeys(
  vault: Vault,
  records: UserRecords,
  header: VaultHeader,
  origin: string,
): Promise<SiteKeys> {
  const { masterRoot } = vault.keyring();
  const name = SITE_RECORDS + (await siteHash(header, origin));
  const [roots, areRootsLost, forgotten, site] = await Promise.all([
    readRoots(records, masterRoot),
    isDamaged(records, ROOTS_RECORD),
    readForgotten(records, origin),
    getUnlessDamaged(records, name, siteSchema),
  ]);
  const sources = { roots, areRootsLost, masterRoot, forgotten };
  const keys = new SiteKeys({ ...sources, site });
  if (site) return keys;

  if (await records.has(name)) {
    const used = await keysInReceipts(vault, keys);
    const first = used.find((key) => key && !keys.isForgotten(key));
    if (!first) return new SiteKeys({ ...sources, isDamaged: true });
    return new SiteKeys({
      ...sources,
      site: {
        origin,
        createdAt: new Date().toISOString(),
        keys: [first],
        highest: highestOf(used),
      },
    });
  }

  // A site that has receipts and no record was forgotten.
  const used = (await isDamaged(records, FORGOTTEN_RECORD))
    ? await keysInReceipts(vault, keys)
    : [];
  if (used.length === 0) return keys;
  const counter = Math.min(highestOf(used) + 1, MAX_SITE_COUNTER);
  return new SiteKeys({ ...sources, forgotten: { ...forgotten, counter } });
}
