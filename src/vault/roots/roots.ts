import * as v from 'valibot';
import { systemRandom } from '../../primitives/random.ts';
import { fromBase64url, toBase64url, type Bytes } from '../../protocol/bytes.ts';
import { getUnlessDamaged, type UserRecords } from '../records/user-records.ts';
import { idOfRoot, type RootSecret } from './derive.ts';

export const ROOTS_RECORD = 'roots';

const rootSchema = v.looseObject({
  id: v.string(),
  /** Absent for the root that is derived from this vault's master key. */
  secret: v.optional(v.pipe(v.string(), v.regex(/^[\w-]{43}$/))),
  addedAt: v.optional(v.string()),
  /** The passkey that it comes from. */
  passkey: v.optional(v.object({ id: v.string(), isSynced: v.boolean() })),
  /** It becomes current as soon as a backup holds it. */
  awaitsBackup: v.optional(v.boolean()),
  /** Someone else may have it. It signs only for sites that know it, and never becomes current. */
  isRetired: v.optional(v.boolean()),
});

export const rootsSchema = v.pipe(
  v.looseObject({ current: v.string(), all: v.array(rootSchema) }),
  v.check(({ current, all }) => all.some(({ id }) => id === current)),
);

export type Root = v.InferOutput<typeof rootSchema>;
/** The oldest first. The current one serves new sites. */
export type Roots = v.InferOutput<typeof rootsSchema>;

export async function newRoot(secret: Bytes, passkey?: Root['passkey']): Promise<Root> {
  return {
    id: await idOfRoot(secret),
    secret: toBase64url(secret),
    addedAt: new Date().toISOString(),
    passkey,
  };
}

export const only = (root: Root): Roots => ({ current: root.id, all: [root] });

/** A vault that has never had another root has no record of them, as in format 1. */
export async function readRoots(records: UserRecords, masterRoot: RootSecret): Promise<Roots> {
  return (
    (await getUnlessDamaged(records, ROOTS_RECORD, rootsSchema)) ??
    only({ id: await idOfRoot(masterRoot) })
  );
}

export async function changeRoots(
  records: UserRecords,
  masterRoot: RootSecret,
  change: (roots: Roots) => unknown,
): Promise<void> {
  const roots = await readRoots(records, masterRoot);
  const before = JSON.stringify(roots);
  await change(roots);
  if (JSON.stringify(roots) !== before) await records.set(ROOTS_RECORD, roots);
}

export function secretOf({ secret }: Root, masterRoot: RootSecret): RootSecret {
  return secret === undefined ? masterRoot : fromBase64url(secret);
}

export function currentRoot({ current, all }: Roots): Root {
  return all.find(({ id }) => id === current) as Root;
}

function makeCurrent(roots: Roots, { id }: Root): void {
  roots.current = id;
  for (const root of roots.all) delete root.awaitsBackup;
}

/**
 * Adds a passkey's root. A synced passkey's root becomes current at once. Any other waits until a
 * backup holds it, because it would be lost with its device.
 */
export function addPasskeyRoot(roots: Roots, added: Root): void {
  const known = roots.all.find(({ id }) => id === added.id);
  const root = known ? Object.assign(known, { passkey: added.passkey }) : added;
  if (!known) roots.all.push(root);
  if (root.isRetired || root.id === roots.current) return;
  if (root.passkey?.isSynced) makeCurrent(roots, root);
  else root.awaitsBackup = true;
}

export function noteBackedUp(roots: Roots, saved: Roots): void {
  const ready = roots.all.findLast(
    ({ id, awaitsBackup }) => awaitsBackup && saved.all.some((each) => each.id === id),
  );
  if (ready) makeCurrent(roots, ready);
}

/**
 * Retires the roots that match `isLost`. If the current root is one, the newest remaining root
 * takes over, preferring those that need no backup. With none left, a random root is made.
 */
export async function retire(roots: Roots, isLost: (root: Root) => boolean): Promise<void> {
  for (const root of roots.all.filter(isLost)) {
    root.isRetired = true;
    delete root.awaitsBackup;
  }
  if (!currentRoot(roots).isRetired) return;
  const left = roots.all.filter(({ isRetired }) => !isRetired);
  const heir =
    left.findLast(({ awaitsBackup }) => !awaitsBackup) ??
    left.at(-1) ??
    (await newRoot(systemRandom(32)));
  if (left.length === 0) roots.all.push(heir);
  roots.current = heir.id;
  delete heir.awaitsBackup;
}

/** Adds a backup's roots. The current one stays, unless the backup knows it to be retired. */
export async function mergeRoots(roots: Roots, saved: Roots): Promise<void> {
  const isNew = ({ id }: Root): boolean => !roots.all.some((own) => own.id === id);
  roots.all.push(...saved.all.filter(isNew).map((root) => ({ ...root, awaitsBackup: undefined })));
  await retire(roots, ({ id }) => saved.all.some((each) => each.id === id && each.isRetired));
  noteBackedUp(roots, saved);
}
