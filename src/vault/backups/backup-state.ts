import * as v from 'valibot';
import { fromBase64url, toBase64url } from '../../protocol/bytes.ts';
import type { CryptoKeyInfo } from '../keys/key-info.ts';
import { KEY_RECORDS } from '../keys/key-store.ts';
import { listNamedRecords } from '../records/list-records.ts';
import { FILE_KEY_RECORDS } from '../records/record-kinds.ts';
import { SITE_RECORDS } from '../records/site-names.ts';
import { getUnlessDamaged, type UserRecords } from '../records/user-records.ts';
import { idOfRoot, rootOfMasterKey, type RootSecret } from '../roots/derive.ts';
import {
  changeRoots,
  currentRoot,
  noteBackedUp,
  only,
  readRoots,
  ROOTS_RECORD,
  rootsSchema,
  type Roots,
} from '../roots/roots.ts';
import {
  FORGOTTEN_RECORD,
  forgottenSchema,
  listForgotten,
  siteSchema,
  type Forgotten,
} from '../sites/site-record.ts';
import type { Vault } from '../vault.ts';
import type { Backup } from './backup-file.ts';

/** Records what the last backup holds. It is about this browser, so backups leave it out. */
export const STATE_RECORD = 'backup';
/** This record exists once the person has been offered a backup or a passkey. */
const OFFER_RECORD = 'offer';
const stateSchema = v.object({ at: v.string(), keys: v.array(v.string()) });

type Records = Backup['records'];

// These give the names under which the state record lists what a backup holds.
const ownKeysIn = (records: Records): string[] =>
  records
    .map(([name]) => name)
    .filter((name) => name.startsWith(KEY_RECORDS) || name.startsWith(FILE_KEY_RECORDS));
const rootName = ({ id }: { id: string }): string => `root/${id}`;
const counterName = ({ origin, counter }: Forgotten): string => `counter/${counter}/${origin}`;
/** Format 1's site keys were random, so they cannot be derived again from a root. */
const randomSiteKeysIn = (records: Records): string[] =>
  records.flatMap(([name, value]) => {
    const site = v.safeParse(siteSchema, value);
    const first = name.startsWith(SITE_RECORDS) && site.success && site.output.keys[0];
    return first && 'jwk' in first ? [first.jwk.x] : [];
  });

function recordIn<T>(
  { records }: Backup,
  name: string,
  schema: v.GenericSchema<unknown, T>,
): T | undefined {
  const parsed = v.safeParse(schema, records.find((record) => record[0] === name)?.[1]);
  return parsed.success ? parsed.output : undefined;
}

export function forgottenIn(backup: Backup): Forgotten[] {
  return recordIn(backup, FORGOTTEN_RECORD, forgottenSchema)?.sites ?? [];
}

/**
 * The backup's roots, each with its secret filled in, because the vault that imports them may have
 * another master key.
 */
export async function rootsIn(backup: Backup): Promise<Roots> {
  const masterRoot = await rootOfMasterKey(fromBase64url(backup.masterKey));
  const roots =
    recordIn(backup, ROOTS_RECORD, rootsSchema) ?? only({ id: await idOfRoot(masterRoot) });
  return {
    ...roots,
    all: roots.all.map((root) => ({ ...root, secret: root.secret ?? toBase64url(masterRoot) })),
  };
}

/** Notes the last backup. Older ones do not count: the person may have kept only this one. */
export async function noteBackup(
  records: UserRecords,
  masterRoot: RootSecret,
  backup: Backup,
): Promise<void> {
  const saved = await rootsIn(backup);
  const keys = [
    ...ownKeysIn(backup.records),
    ...randomSiteKeysIn(backup.records),
    ...saved.all.map(rootName),
    ...forgottenIn(backup).map(counterName),
  ];
  await records.set(STATE_RECORD, { at: backup.createdAt, keys });
  await changeRoots(records, masterRoot, (roots) => noteBackedUp(roots, saved));
}

export interface BackupState {
  /** When the last backup was made. */
  at: string | undefined;
  /** The records of the person's own keys that are not in it. */
  unsaved: string[];
  /** Where else the keys for sites are: in that backup, in a synced passkey alone, or nowhere. */
  siteKeys: 'backup' | 'passkey' | 'nowhere';
}

export async function backupState(vault: Vault): Promise<BackupState> {
  const { masterRoot } = vault.keyring();
  const [state, roots, forgotten] = await vault.withRecords((records) =>
    Promise.all([
      getUnlessDamaged(records, STATE_RECORD, stateSchema),
      readRoots(records, masterRoot),
      listForgotten(records),
    ]),
  );
  const lists = [KEY_RECORDS, FILE_KEY_RECORDS, SITE_RECORDS].map((prefix) =>
    listNamedRecords(vault, prefix, v.looseObject({})),
  );
  const records = (await Promise.all(lists)).flatMap(({ items }) => items);
  const saved = new Set(state?.keys);
  const isUnsaved = (name: string): boolean => !saved.has(name);

  // Every backup holds the master key, and so the root that has no secret of its own.
  const newRoots = roots.all.filter((root) => (root.secret ? isUnsaved(rootName(root)) : !state));
  const areOnlyHere =
    newRoots.some(({ passkey }) => !passkey?.isSynced) || randomSiteKeysIn(records).some(isUnsaved);
  const isOutOfDate = newRoots.length > 0 || forgotten.map(counterName).some(isUnsaved);
  const hasSyncedRoot = currentRoot(roots).passkey?.isSynced;
  return {
    at: state?.at,
    unsaved: ownKeysIn(records).filter(isUnsaved),
    siteKeys:
      areOnlyHere || (isOutOfDate && !hasSyncedRoot)
        ? 'nowhere'
        : isOutOfDate
          ? 'passkey'
          : 'backup',
  };
}

export async function isKeyBackedUp(vault: Vault, { id }: CryptoKeyInfo): Promise<boolean> {
  return !(await backupState(vault)).unsaved.includes(KEY_RECORDS + id);
}

/**
 * Whether to offer a backup now. It returns true at most once for each user, and only while their
 * site keys exist nowhere else.
 */
export async function takeOffer(vault: Vault): Promise<boolean> {
  const { masterRoot } = vault.keyring();
  return vault.withRecords(async (records) => {
    if (await records.has(OFFER_RECORD)) return false;
    if (currentRoot(await readRoots(records, masterRoot)).passkey?.isSynced) return false;
    if ((await backupState(vault)).siteKeys !== 'nowhere') return false;
    await records.set(OFFER_RECORD, { at: new Date().toISOString() });
    return true;
  });
}
