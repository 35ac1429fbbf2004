import * as v from 'valibot';
import { importAesKey, wrap, unwrap } from '../../primitives/wrap.ts';
import { fromBase64url, type Bytes } from '../../protocol/bytes.ts';
import { TinguinError } from '../../protocol/errors.ts';
import { listRecords } from '../records/list-records.ts';
import type { Vault } from '../vault.ts';

/**
 * The associated data for these calls. No record uses it, so they can neither decrypt nor forge
 * one.
 */
const PLACE = 'caller-data';

/** The records that hold the master keys of vaults whose backups were merged into this one. */
export const FORMER_MASTER_KEYS = 'former-master-key/';

export function masterKeyEncrypt(vault: Vault, plain: Bytes): Promise<Bytes> {
  vault.authorize('masterKeyEncrypt');
  return wrap(vault.keyring().masterKey, PLACE, plain);
}

export async function masterKeyDecrypt(vault: Vault, wrapped: Bytes): Promise<Bytes> {
  vault.authorize('masterKeyDecrypt');
  const plain = await unwrap(vault.keyring().masterKey, PLACE, wrapped);
  if (plain) return plain;
  for (const { key } of (
    await listRecords(vault, FORMER_MASTER_KEYS, v.object({ key: v.string() }))
  ).items) {
    const older = await unwrap(await importAesKey(fromBase64url(key)), PLACE, wrapped);
    if (older) return older;
  }
  throw new TinguinError('damaged', 'The data is damaged, or belongs to another vault.');
}
