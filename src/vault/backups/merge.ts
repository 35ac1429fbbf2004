import * as v from 'valibot';
import { canonicalJson } from '../../protocol/receipt.ts';
import { keyId, keySchema, serialOf, type StoredKey } from '../keys/key-info.ts';
import { KEY_RECORDS, nextSerial, SERIAL_RECORD, serialSchema } from '../keys/key-store.ts';
import { RECEIPT_RECORDS } from '../receipts/index.ts';
import type { VaultHeader } from '../records/header.ts';
import { FILE_KEY_RECORDS } from '../records/record-kinds.ts';
import { BLOCK_RECORDS, SEAL_RECORDS, SITE_RECORDS, siteHash } from '../records/site-names.ts';
import { getUnlessDamaged, type UserRecords } from '../records/user-records.ts';

import type { Backup } from './backup-file.ts';
import {
  addForgotten,
  FORGOTTEN_RECORD,
  lacking,
  listForgotten,
  siteSchema,
  type Forgotten,
  type Site,
} from '../sites/site-record.ts';
import { changeRoots, mergeRoots, readRoots, ROOTS_RECORD, type Roots } from '../roots/roots.ts';
import type { RootSecret } from '../roots/derive.ts';
import { forgottenIn, rootsIn } from './backup-state.ts';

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
  masterRoot: RootSecret;
  /** The vault has no root of its own that should stay current. */
  takesRoots: boolean;
  /** The keys that the vault has already. */
  keys: readonly StoredKey[];
}

async function addIfAbsent(records: UserRecords, name: string, value: object): Promise<boolean> {
  if (await getUnlessDamaged(records, name, v.looseObject({}))) return false;
  await records.set(name, value);
  return true;
}

async function mergeSite(
  { records, header }: MergeTarget,
  site: Site,
  { roots, later }: { roots: Roots; later: Forgotten[] },
  restored: Restored,
): Promise<void> {
  const { origin } = site;
  const name = SITE_RECORDS + (await siteHash(header, origin));
  const counter = later.find((each) => each.origin === origin)?.counter ?? 0;
  // A Forget that came after the backup stays in force, until the person switches back.
  const afterForget: Site | undefined =
    counter > site.keys[0].counter
      ? { origin, createdAt: site.createdAt, keys: [{ root: roots.current, counter }] }
      : undefined;
  const own = (await getUnlessDamaged(records, name, siteSchema)) ?? afterForget;
  if (!own) {
    restored.sites += 1;
    return records.set(name, site);
  }
  const missing = lacking(own.keys, site.keys);
  if (missing.length === 0) return;
  restored.conflicts.push(origin);
  await records.set(name, { ...own, keys: [...own.keys, ...missing] });
}

async function mergeRootsOf(
  { records, masterRoot, takesRoots }: MergeTarget,
  backup: Backup,
): Promise<Roots> {
  const saved = await rootsIn(backup);
  if (takesRoots) await records.set(ROOTS_RECORD, saved);
  await changeRoots(records, masterRoot, (roots) => mergeRoots(roots, saved));
  return readRoots(records, masterRoot);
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
    await getUnlessDamaged(records, SERIAL_RECORD, serialSchema),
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

/** Adds what the vault lacks. It replaces a record only if that record is damaged. */
export async function mergeBackup(target: MergeTarget, backup: Backup): Promise<Restored> {
  const { records, header } = target;
  const restored: Restored = { keys: 0, receipts: 0, sites: 0, conflicts: [] };
  await mergeKeys(target, backup.records, restored);
  const roots = await mergeRootsOf(target, backup);
  const saved = forgottenIn(backup);
  const later = (await listForgotten(records)).filter(
    (own) => !saved.some(({ origin, counter }) => origin === own.origin && counter >= own.counter),
  );
  for (const each of saved) await addForgotten(records, each);
  const rest = backup.records.filter(
    ([name]) =>
      !name.startsWith(KEY_RECORDS) &&
      ![SERIAL_RECORD, ROOTS_RECORD, FORGOTTEN_RECORD].includes(name),
  );

  await Promise.all(
    rest.map(async ([name, value]) => {
      if (name.startsWith(SITE_RECORDS))
        return mergeSite(target, v.parse(siteSchema, value), { roots, later }, restored);
      // These record names hold a salted hash of the origin, so rehash it with this vault's salt.
      const kind = [BLOCK_RECORDS, SEAL_RECORDS].find((prefix) => name.startsWith(prefix));
      const own = kind ? kind + (await siteHash(header, String(value.origin))) : name;
      if (!(await addIfAbsent(records, own, value))) return;
      if (name.startsWith(RECEIPT_RECORDS)) restored.receipts += 1;
      if (name.startsWith(FILE_KEY_RECORDS)) restored.keys += 1;
    }),
  );
  return restored;
}
