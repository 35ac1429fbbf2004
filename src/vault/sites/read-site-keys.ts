import { listReceiptClaims } from '../receipts/index.ts';
import type { VaultHeader } from '../records/header.ts';
import { getIfWhole, type UserRecords } from '../records/user-records.ts';
import { readRoots } from '../roots/roots.ts';
import type { Vault } from '../vault.ts';
import { SiteKeys } from './site-keys.ts';
import { readForgotten, siteSchema } from './site-record.ts';
import { SITE_RECORDS, siteHash } from './site-standing.ts';

/** If the site's record is damaged, the person's receipts may still tell which key it got. */
export async function readSiteKeys(
  vault: Vault,
  records: UserRecords,
  header: VaultHeader,
  origin: string,
): Promise<SiteKeys> {
  const { masterRoot } = vault.keyring();
  const name = SITE_RECORDS + (await siteHash(header, origin));
  const [roots, forgotten, site] = await Promise.all([
    readRoots(records, masterRoot),
    readForgotten(records, origin),
    getIfWhole(records, name, siteSchema),
  ]);
  const sources = { roots, masterRoot, forgotten };
  if (site || !(await records.has(name))) return new SiteKeys({ ...sources, site });

  const unsure = new SiteKeys({ ...sources, isDamaged: true });
  const signed = (await listReceiptClaims(vault)).filter(({ aud }) => aud === origin);
  for (const sub of new Set(signed.map((claims) => claims.sub))) {
    const first = await unsure.find([sub]);
    if (!first || unsure.isForgotten(first)) continue;
    return new SiteKeys({
      ...sources,
      site: { origin, createdAt: new Date().toISOString(), keys: [first] },
    });
  }
  return unsure;
}
