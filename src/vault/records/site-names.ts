import { sha256 } from '../../protocol/bytes.ts';
import type { VaultHeader } from './header.ts';

export const SITE_RECORDS = 'site/';
export const BLOCK_RECORDS = 'blocked/';
/** How a site's server proved itself, for sites that have sealed a request. */
export const SEAL_RECORDS = 'sealed/';

/** What stands for an origin in record ids. */
export function siteHash({ siteSalt }: VaultHeader, origin: string): Promise<string> {
  return sha256(`${siteSalt} ${origin}`);
}
