import * as v from 'valibot';
import type { Archive } from '../../archive/archive.ts';
import type { Transaction } from '../../archive/transact.ts';
import type { KdfParameters } from '../../primitives/argon2/password-key.ts';
import { hasCode } from '../../protocol/errors.ts';
import { problem } from '../../protocol/language/problems.ts';
import { MARK_COLOUR_NAMES, type SecurityMark } from '../../protocol/mark.ts';
import { parseOrUndefined } from '../../protocol/text/json.ts';
import { parseStored } from './stored.ts';

export const HEADER_ID = 'vault';

/** The header's version stands for the whole vault. */
export const FORMAT = 2;

export type Role = 'officer' | 'user';

/** The person who made the vault. */
export const FIRST_USER = { name: 'Owner', role: 'officer' as Role, denied: [] };

export interface VaultUser {
  id: string;
  name: string;
  role: Role;
  /** The service calls that this user may not make. */
  denied: string[];
  /** The password is the one that an officer gave, and `masterKey` protects nothing yet. */
  isNew?: boolean | undefined;
  /** The header got a new `siteSalt` when it was mended, and this user has not unlocked since. */
  hasOldSalt?: boolean | undefined;
  /** `kdf` and `masterKey` are absent if the user has no password. */
  kdf?: KdfParameters | undefined;
  /** Wrapped under the password's key. */
  masterKey?: string | undefined;
  passkeys?: Passkey[];
  idleMinutes?: number;
}

export interface Passkey {
  /** The credential's id. */
  id: string;
  /** Only format 1's passkeys have an input of their own for the PRF. They have no root, and only unlock. */
  salt?: string | undefined;
  /** Wrapped under a key from the PRF's output. */
  masterKey: string;
}

/** The one record of a vault that is read while it is locked. */
export interface VaultHeader {
  v: 1 | typeof FORMAT;
  mark: SecurityMark;
  /** Salts the hashes that stand for origins in record ids. */
  siteSalt: string;
  users: VaultUser[];
}

const encoded = (length: number): v.GenericSchema<string> =>
  v.pipe(v.string(), v.regex(new RegExp(`^[\\w-]{${length}}$`)));

const between = (min: number, max: number): v.GenericSchema<number> =>
  v.pipe(v.number(), v.safeInteger(), v.minValue(min), v.maxValue(max));

export const markSchema = v.object({ phrase: v.string(), colour: v.picklist(MARK_COLOUR_NAMES) });

/** Bounded, so that a file cannot ask for endless work. */
export const kdfSchema = v.object({
  algorithm: v.literal('argon2id'),
  memoryKiB: between(1024, 1024 * 1024),
  passes: between(1, 64),
  lanes: between(1, 16),
  salt: encoded(22),
});

export const passkeySchema = v.object({
  id: v.string(),
  salt: v.optional(encoded(43)),
  masterKey: encoded(82),
});
export const userIdSchema = encoded(12);
export const idleSchema = between(1, 24 * 60);

const userSchema = v.pipe(
  v.looseObject({
    id: userIdSchema,
    name: v.optional(v.string(), FIRST_USER.name),
    role: v.optional(v.picklist(['officer', 'user']), FIRST_USER.role),
    denied: v.optional(v.array(v.string()), []),
    isNew: v.optional(v.boolean()),
    hasOldSalt: v.optional(v.boolean()),
    kdf: v.optional(kdfSchema),
    masterKey: v.optional(encoded(82)),
    passkeys: v.optional(v.array(passkeySchema)),
    idleMinutes: v.optional(idleSchema),
  }),
  // A password needs both of its fields, and a user needs some way in.
  v.check(
    ({ kdf, masterKey, passkeys = [] }) =>
      !kdf === !masterKey && (Boolean(kdf) || passkeys.length > 0),
  ),
);

const headerSchema: v.GenericSchema<unknown, VaultHeader> = v.looseObject({
  v: v.picklist([1, FORMAT]),
  mark: markSchema,
  siteSalt: encoded(22),
  users: v.pipe(v.array(userSchema), v.minLength(1)),
});

export async function readHeader(from: Pick<Archive, 'get'>): Promise<VaultHeader | undefined> {
  const json = await from.get(HEADER_ID);
  return json === undefined ? undefined : parseStored(HEADER_ID, json, headerSchema, FORMAT);
}

export function writeHeader(transaction: Transaction, header: Omit<VaultHeader, 'v'>): void {
  transaction.set(HEADER_ID, JSON.stringify({ ...header, v: FORMAT }));
}

/**
 * For callers that will replace the header: returns undefined if it is damaged. A newer format
 * still throws.
 */
export function readHeaderUnlessDamaged(
  from: Pick<Archive, 'get'>,
): Promise<VaultHeader | undefined> {
  return readHeader(from).catch((error: unknown) => {
    if (!hasCode(error, 'damaged')) throw error;
    return undefined;
  });
}

const remainsSchema = v.fallback(
  v.object({
    mark: v.fallback(v.optional(markSchema), undefined),
    siteSalt: v.fallback(v.optional(encoded(22)), undefined),
    users: v.fallback(v.array(v.fallback(v.optional(userSchema), undefined)), []),
  }),
  { users: [] },
);

/** The parts of a damaged header that are whole. */
export function remainsOf(
  json: string | undefined,
): Partial<VaultHeader> & Pick<VaultHeader, 'users'> {
  const { mark, siteSalt, users } = v.parse(remainsSchema, parseOrUndefined(json ?? ''));
  return { mark, siteSalt, users: users.filter((user) => user !== undefined) };
}

export function recordId(userId: string, name: string): string {
  return `user/${userId}/${name}`;
}

/** The associated data with which a user's master key is wrapped, which ties it to that user. */
export function masterKeyPlace(userId: string): string {
  return recordId(userId, 'master-key');
}

/** The user with that id, or the first. */
export function userIn(header: VaultHeader | undefined, userId?: string): VaultUser {
  const user = header?.users.find(({ id }) => userId === undefined || id === userId);
  if (user) return user;
  throw problem('no-vault', 'Your vault is no longer in this browser. Reload the window.');
}
