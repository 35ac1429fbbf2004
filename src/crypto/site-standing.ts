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
  { archive }: Vault,
  origin: string,
): Promise<'new' | 'known' | 'blocked'> {
  const header = await readHeader(archive);
  if (!header) return 'new';
  const hash = await siteHash(header, origin);
  const [block, site] = await Promise.all(
    [BLOCK_RECORDS, SITE_RECORDS].map((kind) =>
      archive.get(recordId(header.users[0].id, kind + hash)),
    ),
  );
  if (block !== undefined) return 'blocked';
  return site === undefined ? 'new' : 'known';
}
