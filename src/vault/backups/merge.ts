import * as v from 'valibot';
import { canonicalJson } from '../../protocol/receipt.ts';
import { keyId, keySchema, serialOf, type StoredKey } from '../keys/key-info.ts';
import { KEY_RECORDS, nextSerial, SERIAL_RECORD, serialSchema } from '../keys/key-store.ts';
import { RECEIPT_RECORDS } from '../receipts/index.ts';
import type { VaultHeader } from '../records/header.ts';
import { FILE_KEY_RECORDS } from '../records/record-kinds.ts';
import { getIfWhole, type UserRecords } from '../records/user-records.ts';
import { siteSchema } from '../sites/site-keys.ts';
import { BLOCK_RECORDS, SEAL_RECORDS, SITE_RECORDS, siteHash } from '../sites/site-standing.ts';
import type { Backup } from './backup-file.ts';

export interface Restored {
  /** How many were added. */
  keys: number;
  receipts: number;
  sites: number;
  /** Sites for which the backup has another key. The vault's own stays in use, and both are kept. */
  conflicts: string[];
}

interface MergeTarget {
  records: UserRecords;
  header: VaultHeader;
  userId: string;
  /** The keys that the vault has already. */
  keys: readonly StoredKey[];
}

async function addIfAbsent(records: UserRecords, name: string, value: object): Promise<boolean> {
  if (await getIfWhole(records, name, v.looseObject({}))) return false;
  await records.set(name, value);
  return true;
}

async function mergeSite(
  { records, header }: MergeTarget,
  value: unknown,
  restored: Restored,
): Promise<void> {
  const site = v.parse(siteSchema, value);
  const name = SITE_RECORDS + (await siteHash(header, site.origin));
  const own = await getIfWhole(records, name, siteSchema);
  if (!own) {
    restored.sites += 1;
    return records.set(name, site);
  }
  const held = [own.key, ...(own.otherKeys ?? [])];
  const missing = [site.key, ...(site.otherKeys ?? [])].filter(
    (key) => !held.some(({ x }) => x === key.x),
  );
  if (missing.length === 0) return;
  restored.conflicts.push(site.origin);
  await records.set(name, { ...own, otherKeys: [...held.slice(1), ...missing] });
}

async function mergeKeys(
  { records, userId, keys }: MergeTarget,
  saved: Backup['records'],
  restored: Restored,
): Promise<void> {
  const incoming = saved
    .filter(([name]) => name.startsWith(KEY_RECORDS))
    .map(([, key]) => v.parse(keySchema, key));
  const counters = [
    saved.find(([name]) => name === SERIAL_RECORD)?.[1],
    await getIfWhole(records, SERIAL_RECORD, serialSchema),
  ];
  const serials = [
    ...keys.map(({ id }) => serialOf(id)),
    ...counters.map((each) => (v.is(serialSchema, each) ? each.last : 0)),
  ];
  await records.set(SERIAL_RECORD, { last: serials.reduce((a, b) => Math.max(a, b)) });

  const contentOf = ({ algorithm, jwk }: StoredKey): string => canonicalJson([algorithm, jwk]);
  const held = new Set(keys.map(contentOf));
  const taken = new Set(keys.map(({ id }) => id));
  for (const key of incoming.filter((each) => !held.has(contentOf(each)))) {
    // Two copies of one vault may have given the same id to different keys.
    const id = taken.has(key.id) ? keyId(userId, key, await nextSerial(records)) : key.id;
    await records.set(KEY_RECORDS + id, { ...key, id });
    restored.keys += 1;
  }
}

/** Adds what the vault lacks, and replaces nothing that opens. */
export async function mergeBackup(target: MergeTarget, backup: Backup): Promise<Restored> {
  const { records, header } = target;
  const restored: Restored = { keys: 0, receipts: 0, sites: 0, conflicts: [] };
  await mergeKeys(target, backup.records, restored);
  const rest = backup.records.filter(
    ([name]) => !name.startsWith(KEY_RECORDS) && name !== SERIAL_RECORD,
  );

  await Promise.all(
    rest.map(async ([name, value]) => {
      if (name.startsWith(SITE_RECORDS)) return mergeSite(target, value, restored);
      // Each vault salts its origins in its own way.
      const kind = [BLOCK_RECORDS, SEAL_RECORDS].find((prefix) => name.startsWith(prefix));
      const own = kind ? kind + (await siteHash(header, String(value.origin))) : name;
      if (!(await addIfAbsent(records, own, value))) return;
      if (name.startsWith(RECEIPT_RECORDS)) restored.receipts += 1;
      if (name.startsWith(FILE_KEY_RECORDS)) restored.keys += 1;
    }),
  );
  return restored;
}
