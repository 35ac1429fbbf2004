import type * as v from 'valibot';
import { throwIfAborted } from '../../protocol/abort.ts';
import { hasCode } from '../../protocol/errors.ts';
import type { Vault } from '../vault.ts';
import { recordId } from './header.ts';
import { openRecord } from './user-records.ts';

export interface Listing<T> {
  items: T[];
  /** The names of records that could not be read. The other records are still listed. */
  damaged: string[];
}

/** Few enough that the window can draw between two batches. */
const BATCH = 250;

/** Opens the user's records whose names start with `prefix`, and gives each with its name. */
export async function listNamedRecords<T>(
  vault: Vault,
  prefix: string,
  schema: v.GenericSchema<unknown, T>,
  signal?: AbortSignal,
): Promise<Listing<[string, T]>> {
  const own = recordId(vault.keyring().userId, '');
  const stored = await vault.archive.list(own + prefix);
  const listing: Listing<[string, T]> = { items: [], damaged: [] };

  async function open(record: [string, string]): Promise<[string, T][]> {
    const name = record[0].slice(own.length);
    try {
      return [[name, await openRecord(vault.keyring().masterKey, record, schema)]];
    } catch (error) {
      if (!hasCode(error, 'damaged', 'newer-format')) throw error;
      listing.damaged.push(name);
      return [];
    }
  }
  for (let at = 0; at < stored.length; at += BATCH) {
    if (at > 0) await new Promise((resolve) => setTimeout(resolve));
    throwIfAborted(signal);
    listing.items.push(...(await Promise.all(stored.slice(at, at + BATCH).map(open))).flat(1));
  }
  return listing;
}

export async function listRecords<T>(
  vault: Vault,
  prefix: string,
  schema: v.GenericSchema<unknown, T>,
  signal?: AbortSignal,
): Promise<Listing<T>> {
  const { items, damaged } = await listNamedRecords(vault, prefix, schema, signal);
  return { items: items.map(([, value]) => value), damaged };
}
