import * as v from 'valibot';
import type { Archive } from '../archive/archive.ts';
import { MARK_COLOUR_NAMES, type SecurityMark } from '../protocol/mark.ts';
import type { KdfParameters } from './password-key.ts';
import { parseStored } from './stored.ts';

export const HEADER_ID = 'vault';

export interface VaultUser {
  id: string;
  kdf: KdfParameters;
  /** Sealed under the password's key. */
  masterKey: string;
}

/** The one record of a vault that is read while it is locked. */
export interface VaultHeader {
  v: 1;
  mark: SecurityMark;
  /** Salts the hashes that stand for origins in record ids. */
  siteSalt: string;
  users: [VaultUser];
}

const encoded = (length: number): v.GenericSchema<string> =>
  v.pipe(v.string(), v.regex(new RegExp(`^[\\w-]{${length}}$`)));

const between = (min: number, max: number): v.GenericSchema<number> =>
  v.pipe(v.number(), v.safeInteger(), v.minValue(min), v.maxValue(max));

const headerSchema: v.GenericSchema<VaultHeader> = v.object({
  v: v.literal(1),
  mark: v.object({ phrase: v.string(), colour: v.picklist(MARK_COLOUR_NAMES) }),
  siteSalt: encoded(22),
  users: v.tuple([
    v.object({
      id: encoded(12),
      kdf: v.object({
        algorithm: v.literal('argon2id'),
        memoryKiB: between(1024, 1024 * 1024),
        passes: between(1, 64),
        lanes: between(1, 16),
        salt: encoded(22),
      }),
      masterKey: encoded(82),
    }),
  ]),
});

export async function readHeader(from: Pick<Archive, 'get'>): Promise<VaultHeader | undefined> {
  const json = await from.get(HEADER_ID);
  return json === undefined ? undefined : parseStored(HEADER_ID, json, headerSchema);
}

export function recordId(userId: string, name: string): string {
  return `user/${userId}/${name}`;
}

/** The place that a user's master key is sealed for. */
export function masterKeyPlace(userId: string): string {
  return recordId(userId, 'master-key');
}
