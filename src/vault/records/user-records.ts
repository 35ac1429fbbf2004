import * as v from 'valibot';
import type { Transaction } from '../../archive/transact.ts';
import { wrap, unwrap } from '../../primitives/wrap.ts';
import { fromBase64, toBase64url, utf8 } from '../../protocol/bytes.ts';
import { hasCode } from '../../protocol/errors.ts';
import { recordId } from './header.ts';
import { damaged, parseStored } from './stored.ts';

/** One user's records, by names such as `site/…`. Each is JSON, encrypted under the master key. */
export interface UserRecords {
  get<T>(name: string, schema: v.GenericSchema<unknown, T>): Promise<T | undefined>;
  has(name: string): Promise<boolean>;
  set(name: string, value: object): Promise<void>;
  delete(name: string): void;
}

const envelopeSchema = v.object({ v: v.literal(1), sealed: v.string() });

export async function openRecord<T>(
  masterKey: CryptoKey,
  [id, json]: [string, string],
  schema: v.GenericSchema<unknown, T>,
): Promise<T> {
  const { sealed } = parseStored(id, json, envelopeSchema);
  const bytes = fromBase64(sealed);
  const plain = bytes && (await unwrap(masterKey, id, bytes));
  if (!plain) throw damaged(id);
  return parseStored(id, new TextDecoder().decode(plain), schema);
}

/** For a record that can be written anew: a damaged one counts as none. */
export function getUnlessDamaged<T>(
  records: UserRecords,
  name: string,
  schema: v.GenericSchema<unknown, T>,
): Promise<T | undefined> {
  return records.get(name, schema).catch((error: unknown) => {
    if (!hasCode(error, 'damaged')) throw error;
    return undefined;
  });
}

export function userRecords(
  transaction: Transaction,
  userId: string,
  masterKey: CryptoKey,
): UserRecords {
  return {
    async get(name, schema) {
      const id = recordId(userId, name);
      const json = await transaction.get(id);
      return json === undefined ? undefined : openRecord(masterKey, [id, json], schema);
    },
    has: async (name) => (await transaction.get(recordId(userId, name))) !== undefined,
    async set(name, value) {
      const id = recordId(userId, name);
      const sealed = toBase64url(await wrap(masterKey, id, utf8(JSON.stringify(value))));
      transaction.set(id, JSON.stringify({ v: 1, sealed }));
    },
    delete: (name) => transaction.set(recordId(userId, name), undefined),
  };
}
