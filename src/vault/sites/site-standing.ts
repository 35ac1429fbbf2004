import { problem } from '../../protocol/language/problems.ts';
import { readHeader, recordId } from '../records/header.ts';
import { BLOCK_RECORDS, SEAL_RECORDS, SITE_RECORDS, siteHash } from '../records/site-names.ts';
import type { Vault } from '../vault.ts';

/** For each user who may be at the keyboard, whether they have such a record. Its id tells, so it works while locked. */
async function whoHas(vault: Vault, kind: string, origin: string): Promise<boolean[]> {
  const { archive } = vault;
  const [header, users] = await Promise.all([readHeader(archive), vault.possibleUsers()]);
  if (!header) return [false];
  const name = kind + (await siteHash(header, origin));
  return Promise.all(
    users.map(async ({ id }) => (await archive.get(recordId(id, name))) !== undefined),
  );
}

export async function standingOf(
  vault: Vault,
  origin: string,
): Promise<'new' | 'known' | 'blocked'> {
  const [blocks, sites] = await Promise.all([
    whoHas(vault, BLOCK_RECORDS, origin),
    whoHas(vault, SITE_RECORDS, origin),
  ]);
  if (blocks.every(Boolean)) return 'blocked';
  return sites.some(Boolean) ? 'known' : 'new';
}

/** Without this, a script on the page would simply ask for the secret unsealed. */
export async function checkMayAskUnsealed(vault: Vault, origin: string): Promise<void> {
  if (!(await whoHas(vault, SEAL_RECORDS, origin)).some(Boolean)) return;
  throw problem(
    'not-allowed',
    '{origin} has sealed its requests before, so it may not ask for a secret unsealed. That can be reset under Receipts, Sites.',
    { origin },
  );
}
