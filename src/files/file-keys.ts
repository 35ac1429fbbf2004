import * as v from 'valibot';
import type { CryptoMan } from '../crypto/cryptoman.ts';
import type { ExportOptions } from '../crypto/key-services.ts';
import { readAll, type Data } from '../primitives/data.ts';
import { sha256 } from '../protocol/bytes.ts';
import { checkArgument, hasCode, TinguinError } from '../protocol/errors.ts';
import { MAX_KEY_FILE_BYTES } from '../protocol/limits.ts';
import { backupState } from '../vault/backups/backup-state.ts';
import { checkName } from '../vault/keys/key-info.ts';
import { listNamedRecords } from '../vault/records/list-records.ts';
import { FILE_KEY_RECORDS } from '../vault/records/record-kinds.ts';
import { checkNewPassword } from '../vault/unlocking/set-up.ts';
import type { Vault } from '../vault/vault.ts';
import { decryptFile, type DecryptOptions } from './decrypt-file.ts';
import { encryptFile, type EncryptOptions } from './encrypt-file.ts';
import { generateIdentity, readAgeKeys, type AgeKey, type IdentityOptions } from './identities.ts';

/** Other people's keys. They are kept apart, so that none can hide a backup's secret key in a merge. */
const RECIPIENT_RECORDS = 'recipient/';

const recordSchema = v.looseObject({
  name: v.string(),
  recipient: v.string(),
  identity: v.optional(v.string()),
  createdAt: v.string(),
});
type KeyRecord = [recordName: string, key: v.InferOutput<typeof recordSchema>];

export interface FileKeyInfo {
  name: string;
  recipient: string;
  /** Whether the vault has its secret half. */
  isOwn: boolean;
  /** Whether it is an own key that a backup holds. */
  isBackedUp: boolean;
  createdAt: string;
}

/**
 * The vault's named keys for files. A key is given by its name or its public key.
 *
 * ```ts
 * const keys = new FileKeys(CryptoMan);
 * await keys.generate('Taxes');
 * const stream = await encryptFile(file, await keys.forEncrypting({ recipients: ['Taxes'] }));
 * ```
 */
export class FileKeys {
  readonly #vault: Vault;

  constructor(cryptoMan: CryptoMan);
  /** @internal */
  // eslint-disable-next-line @typescript-eslint/unified-signatures -- Only the first is public.
  constructor(app: { vault: Vault });
  constructor({ vault }: { vault: Vault }) {
    this.#vault = vault;
  }

  /** The oldest first, and the names of records that did not open. */
  async list(): Promise<{ keys: FileKeyInfo[]; damaged: string[] }> {
    const { items, damaged } = await this.#read();
    const { unsaved } = await backupState(this.#vault);
    const keys = items.map(([id, { name, recipient, identity, createdAt }]) => {
      const isOwn = identity !== undefined;
      return { name, recipient, isOwn, isBackedUp: isOwn && !unsaved.includes(id), createdAt };
    });
    return { keys, damaged };
  }

  /** Resolves with the new public key. */
  async generate(name: string, options?: IdentityOptions): Promise<string> {
    this.#vault.authorize('generatePubKeyPair');
    await this.#checkFree(name);
    const key = await generateIdentity(options);
    await this.#add([key], name);
    return key.recipient;
  }

  /**
   * Adds the keys of an identity file, encrypted or not, or public keys. It resolves with the latter.
   * `onSkipped` gets the numbers of any lines that are neither a key nor a comment, before a key is added.
   */
  async import(
    name: string,
    file: Data,
    { passphrase, onSkipped }: { passphrase?: string; onSkipped?: (lines: number[]) => void } = {},
  ): Promise<string[]> {
    this.#vault.authorize('importKeys');
    await this.#checkFree(name);
    const bytes = await readAll(file, MAX_KEY_FILE_BYTES);
    const plain = await decryptFile(bytes, { passphrase }).catch((error: unknown) => {
      if (hasCode(error, 'wrong-format')) return bytes;
      throw error;
    });
    const { keys, skipped } = await readAgeKeys(await readAll(plain, MAX_KEY_FILE_BYTES));
    if (skipped.length > 0) onSkipped?.(skipped);
    await this.#add(keys, name);
    return keys.map(({ recipient }) => recipient);
  }

  /** An identity file for `age -i`. It is encrypted, unless `unencrypted` is true. */
  async export(key: string, options: ExportOptions): Promise<string> {
    const { password, passkey, passphrase, unencrypted = false } = options;
    this.#vault.authorize('exportSecretKey');
    checkArgument(
      unencrypted === (passphrase === undefined),
      'Pass either a passphrase, or unencrypted: true.',
    );
    if (passphrase !== undefined) checkNewPassword(passphrase);
    const [, { createdAt, recipient, identity }] = await this.#vault.withMasterKey(
      passkey ?? password,
      () => this.#find(key),
    );
    if (!identity) throw new TinguinError('wrong-purpose', 'A public key has no secret.');
    const text = `# created: ${createdAt}\n# public key: ${recipient}\n${identity}\n`;
    return unencrypted
      ? text
      : new Response(await encryptFile(text, { passphrase, armor: true })).text();
  }

  /** Renames a key. No other file key may have the new name. */
  async rename(key: string, name: string): Promise<void> {
    this.#vault.authorize('renameKey');
    const [id, record] = await this.#find(key);
    if (name !== record.name) await this.#checkFree(name);
    await this.#vault.withRecords((records) => records.set(id, { ...record, name }));
    await this.#vault.changed();
  }

  /**
   * Deletes a key from the vault. Files that were encrypted only to it then need a backup or an
   * exported copy of the key.
   */
  async delete(key: string): Promise<void> {
    this.#vault.authorize('deleteKey');
    const [, { recipient }] = await this.#find(key);
    await this.#vault.withRecords(async (records) => {
      for (const kind of [FILE_KEY_RECORDS, RECIPIENT_RECORDS])
        records.delete(kind + (await sha256(recipient)));
    });
    await this.#vault.changed();
  }

  /** The same options, with each key's name replaced by its public key. */
  async forEncrypting(options: EncryptOptions): Promise<EncryptOptions> {
    this.#vault.authorize('encryptFile');
    const recipients = options.recipients?.map(async (key) =>
      /^age1\w{58,}$/.test(key) ? key : (await this.#find(key))[1].recipient,
    );
    return { ...options, recipients: await Promise.all(recipients ?? []) };
  }

  /** The same options, with the vault's secret keys. Use them at once, and keep no copy. */
  async forDecrypting(options: DecryptOptions = {}): Promise<DecryptOptions> {
    this.#vault.authorize('decryptFile');
    const own = (await this.#read()).items.flatMap(([, { identity }]) => identity ?? []);
    return { ...options, identities: [...own, ...(options.identities ?? [])] };
  }

  async #read(): Promise<{ items: KeyRecord[]; damaged: string[] }> {
    const own = await listNamedRecords(this.#vault, FILE_KEY_RECORDS, recordSchema);
    const others = await listNamedRecords(this.#vault, RECIPIENT_RECORDS, recordSchema);
    const once = new Map([...others.items, ...own.items].map((item) => [item[1].recipient, item]));
    const items = [...once.values()].sort(([, a], [, b]) => a.createdAt.localeCompare(b.createdAt));
    return { items, damaged: [...own.damaged, ...others.damaged] };
  }

  async #find(key: string): Promise<KeyRecord> {
    const [found, twin] = (await this.#read()).items.filter(
      ([, { name, recipient }]) => key === name || key === recipient,
    );
    if (found && !twin) return found;
    // A merged backup can bring a second key of the same name.
    const problem = twin
      ? 'Two file keys have that name. Rename one.'
      : 'No file key has that name.';
    throw new TinguinError('no-key', problem);
  }

  async #checkFree(name: string): Promise<void> {
    checkName(name);
    const isTaken = (await this.#read()).items.some(([, key]) => key.name === name);
    checkArgument(!isTaken, `You have a file key named “${name}” already.`);
  }

  async #add(keys: readonly AgeKey[], name: string): Promise<void> {
    const createdAt = new Date().toISOString();
    await this.#vault.withRecords(async (records) => {
      for (const [i, key] of keys.entries()) {
        const id =
          (key.identity ? FILE_KEY_RECORDS : RECIPIENT_RECORDS) + (await sha256(key.recipient));
        const own = keys.length > 1 ? `${name} ${i + 1}` : name;
        const known = await records.get(id, recordSchema).catch(() => undefined);
        if (!known) await records.set(id, { ...key, name: own, createdAt });
      }
    });
    await this.#vault.changed();
  }
}
