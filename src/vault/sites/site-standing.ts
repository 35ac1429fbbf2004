import { problem } from '../../protocol/language/problems.ts';
import { readHeader, recordId } from '../records/header.ts';
import { BLOCK_RECORDS, SEAL_RECORDS, SITE_RECORDS, siteHash } from '../records/site-names.ts';
import type { Vault } from '../vault.ts';

/**
 * For each kind of record and each possible user, whether that user has one for the origin. It
 * looks only at record ids, so it works while the vault is locked.
 */
async function whoHas(
  vault: Vault,
  kinds: readonly string[],
  origin: string,
): Promise<boolean[][]> {
  const { archive } = vault;
  const header = await readHeader(archive);
  if (!header) return kinds.map(() => [false]);
  const hash = await siteHash(header, origin);
  const has = (kind: string): Promise<boolean[]> =>
    Promise.all(
      vault
        .possibleUsersIn(header)
        .map(async ({ id }) => (await archive.get(recordId(id, kind + hash))) !== undefined),
    );
  return Promise.all(kinds.map(has));
}

export async function standingOf(
  vault: Vault,
  origin: string,
): Promise<'new' | 'known' | 'blocked'> {
  const [blocks = [], sites = []] = await whoHas(vault, [BLOCK_RECORDS, SITE_RECORDS], origin);
  if (blocks.every(Boolean)) return 'blocked';
  return sites.some(Boolean) ? 'known' : 'new';
}

/**
 * Refuses an unsealed secret field from a site that has sealed a request before. Otherwise a script
 * on its page could get the secret by asking without the seal.
 */
export async function checkMayAskUnsealed(vault: Vault, origin: string): Promise<void> {
  if (!(await whoHas(vault, [SEAL_RECORDS], origin)).flat().some(Boolean)) return;
  throw problem(
    'not-allowed',
    '{origin} has sealed its requests before, so it may not ask for a secret unsealed. That can be reset under Receipts, Sites.',
    { origin },
  );
}
