import * as v from 'valibot';
import type { CryptoModule, ModuleKey } from '../../primitives/module/module.ts';
import { TinguinError } from '../../protocol/errors.ts';
import { listRecords, type Listing } from '../records/list-records.ts';
import type { UserRecords } from '../records/user-records.ts';
import type { Keyring } from '../unlocking/keyring.ts';
import type { Vault } from '../vault.ts';
import {
  checkName,
  infoOf,
  keyId,
  keySchema,
  serialOf,
  type CryptoKeyInfo,
  type StoredKey,
} from './key-info.ts';

export const KEY_RECORDS = 'key/';
export const SERIAL_RECORD = 'serial';
export const serialSchema = v.object({ last: v.number() });

type NewKey = Pick<StoredKey, 'algorithm' | 'jwk'> & { name?: string | undefined };

export async function lastSerial(records: UserRecords): Promise<number> {
  return (await records.get(SERIAL_RECORD, serialSchema))?.last ?? 0;
}

/** Call this in the transaction that uses the number, so that no two windows get the same one. */
export async function nextSerial(records: UserRecords): Promise<number> {
  const last = (await lastSerial(records)) + 1;
  await records.set(SERIAL_RECORD, { last });
  return last;
}

/** The stored keys, the oldest first. */
export async function listKeys(vault: Vault): Promise<Listing<CryptoKeyInfo>> {
  const { items, damaged } = await listRecords(vault, KEY_RECORDS, keySchema);
  items.sort((a, b) => serialOf(a.id) - serialOf(b.id));
  return { items: await Promise.all(items.map(infoOf)), damaged };
}

/** Keys cached in memory for one keyring. They are dropped with it when the vault locks. */
interface Held {
  revision: number;
  loaded: WeakMap<CryptoKeyInfo, ModuleKey>;
  unstored: WeakMap<CryptoKeyInfo, StoredKey>;
}

/** Stores keys in the vault, and finds the key that a CryptoKeyInfo stands for. */
export class KeyStore {
  readonly #held = new WeakMap<Keyring, Held>();
  readonly #loadedPublic = new WeakMap<CryptoKeyInfo, ModuleKey>();
  #queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly vault: Vault,
    private readonly module: CryptoModule,
  ) {}

  /**
   * Queues this window's writes, because concurrent transactions would force each other to retry.
   */
  write<T>(work: (records: UserRecords) => Promise<T>): Promise<T> {
    const turn = this.#queue.then(() => this.vault.withRecords(work));
    this.#queue = turn.catch(() => undefined);
    return turn;
  }

  /**
   * Adds all the keys or none. With `store` false, a key stays in memory only, until its
   * CryptoKeyInfo is dropped or the vault locks.
   */
  async add(keys: readonly NewKey[], store = true): Promise<CryptoKeyInfo[]> {
    for (const { name } of keys) if (name !== undefined) checkName(name);
    const { userId } = this.vault.keyring();
    const added = await this.write(async (records) => {
      const made: StoredKey[] = [];
      for (const { algorithm, jwk, name } of keys) {
        const serial = await nextSerial(records);
        const id = keyId(userId, { algorithm, jwk }, serial);
        const key = {
          id,
          name: name ?? `Key ${serial}`,
          algorithm,
          jwk,
          createdAt: new Date().toISOString(),
        };
        if (store) await records.set(KEY_RECORDS + id, key);
        made.push(key);
      }
      return made;
    });
    if (store) await this.vault.changed();
    return Promise.all(
      added.map(async (key) => {
        const info = await infoOf(key);
        if (!store) this.#memory().unstored.set(info, key);
        return info;
      }),
    );
  }

  async read(info: CryptoKeyInfo): Promise<StoredKey> {
    return (
      this.#memory().unstored.get(info) ??
      this.vault.withRecords((records) => stored(records, info))
    );
  }

  list(): Promise<Listing<CryptoKeyInfo>> {
    return listKeys(this.vault);
  }

  async rename(info: CryptoKeyInfo, name: string): Promise<CryptoKeyInfo> {
    checkName(name);
    const renamed = await this.write(async (records) => {
      const key = { ...(await stored(records, info)), name };
      await records.set(KEY_RECORDS + key.id, key);
      return key;
    });
    await this.vault.changed();
    return infoOf(renamed);
  }

  async delete(info: CryptoKeyInfo): Promise<void> {
    if (!this.#memory().unstored.delete(info)) {
      await this.write(async (records) =>
        records.delete(KEY_RECORDS + (await stored(records, info)).id),
      );
    }
    await this.vault.changed();
  }

  /** A secret or symmetric key, from the vault. */
  async load(info: CryptoKeyInfo): Promise<ModuleKey> {
    const { loaded } = this.#memory();
    const known = loaded.get(info);
    if (known) return known;
    const { algorithm, jwk } = await this.read(info);
    const key = await this.module.loadKey(algorithm, jwk);
    loaded.set(info, key);
    return key;
  }

  /** The public half is in the handle, so it needs no vault. */
  async loadPublic(info: CryptoKeyInfo): Promise<ModuleKey> {
    const key =
      this.#loadedPublic.get(info) ??
      (await this.module.loadKey(info.algorithm, info.publicKey ?? {}).catch((cause: unknown) => {
        throw new TinguinError('damaged', `The public key of “${info.name}” is damaged.`, {
          cause,
        });
      }));
    this.#loadedPublic.set(info, key);
    return key;
  }

  #memory(): Held {
    const keyring = this.vault.keyring();
    const revision = this.vault.revision.getState();
    const held = this.#held.get(keyring);
    if (held?.revision === revision) return held;
    const next: Held = {
      revision,
      loaded: new WeakMap(),
      unstored: held?.unstored ?? new WeakMap(),
    };
    this.#held.set(keyring, next);
    return next;
  }
}

async function stored(records: UserRecords, info: CryptoKeyInfo): Promise<StoredKey> {
  const key = await records.get(KEY_RECORDS + info.id, keySchema);
  // Two copies of one vault can give one id to two keys.
  const isSame =
    key?.algorithm === info.algorithm && (await infoOf(key)).fingerprint === info.fingerprint;
  if (isSame) return key;
  throw new TinguinError('no-key', `The key “${info.name}” is not in this vault.`);
}
