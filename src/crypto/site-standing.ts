import { sha256, utf8 } from '../protocol/bytes.ts';
import { readHeader, recordId, type VaultHeader } from './header.ts';
import type { Vault } from './vault.ts';

export const SITE_RECORDS = 'site/';
export const BLOCK_RECORDS = 'blocked/';

/** What stands for an origin in record ids. */
export function siteHash({ siteSalt }: VaultHeader, origin: string): Promise<string> {
  return sha256(utf8(`${siteSalt} ${origin}`));
}

/** How the person stands with a site. Record ids alone tell it, so it works while locked. */
export async function standingOf(
  vault: Vault,
  origin: string,
): Promise<'new' | 'known' | 'blocked'> {
  const { archive } = vault;
  const [header, users] = await Promise.all([readHeader(archive), vault.possibleUsers()]);
  if (!header) return 'new';
  const hash = await siteHash(header, origin);
  const find = (kind: string): Promise<(string | undefined)[]> =>
    Promise.all(users.map(({ id }) => archive.get(recordId(id, kind + hash))));
  const [blocks, sites] = await Promise.all([find(BLOCK_RECORDS), find(SITE_RECORDS)]);
  if (blocks.every(Boolean)) return 'blocked';
  return sites.some(Boolean) ? 'known' : 'new';
}
