import * as v from 'valibot';
import type { Archive } from '../../archive/archive.ts';
import { recordId, type VaultHeader } from '../records/header.ts';
import { BLOCK_RECORDS, SEAL_RECORDS, SITE_RECORDS, siteHash } from '../records/site-names.ts';
import { getUnlessDamaged, type UserRecords } from '../records/user-records.ts';

/**
 * Renames a user's site records after the header's salt has changed. Their names hold a salted hash
 * of the origin, so they could otherwise no longer be found.
 */
export async function renameSiteRecords(
  archive: Archive,
  records: UserRecords,
  header: VaultHeader,
  userId: string,
): Promise<void> {
  const own = recordId(userId, '');
  for (const kind of [SITE_RECORDS, BLOCK_RECORDS, SEAL_RECORDS]) {
    for (const [id] of await archive.list(own + kind)) {
      const old = id.slice(own.length);
      const value = await getUnlessDamaged(records, old, v.looseObject({ origin: v.string() }));
      const name = value && kind + (await siteHash(header, value.origin));
      if (!name || (await records.has(name))) continue;
      await records.set(name, value);
      records.delete(old);
    }
  }
}
