import type { Archive } from '../archive/archive.ts';
import { createIndexedDbArchive } from '../archive/indexeddb.ts';
import {
  algorithmsFor,
  getLength,
  int2Str,
  SERVICES,
  signatureLength,
  str2Int,
  type Algorithm,
  type Service,
} from '../primitives/algorithms.ts';
import { readAll, type Data } from '../primitives/data.ts';
import { webCryptoModule } from '../primitives/module/web-crypto.ts';
import type { Bytes } from '../protocol/bytes.ts';
import { checkArgument } from '../protocol/errors.ts';
import { MAX_MESSAGE_BYTES } from '../protocol/limits.ts';
import { makeBackup } from '../vault/backups/make-backup.ts';
import type { Restored } from '../vault/backups/merge.ts';
import { restoreBackup } from '../vault/backups/restore-backup.ts';
import { masterKeyDecrypt, masterKeyEncrypt } from '../vault/keys/caller-data.ts';
import { KeyStore } from '../vault/keys/key-store.ts';
import { initVault, type VaultPrompts } from '../vault/unlocking/init.ts';
import type { VaultSetUp } from '../vault/unlocking/set-up.ts';
import { userServices, type UserServices } from '../vault/users/user-services.ts';
import { Vault } from '../vault/vault.ts';
import { keyServices, type KeyServices, type Parts } from './key-services.ts';
import { messageServices, type MessageServices } from './message-services.ts';
import { withPermissionChecks } from './permission-checks.ts';

export interface CryptoManOptions {
  /** Where the vault is kept. The default is this origin's IndexedDB. */
  archive?: Archive;
  /** Minutes without use until the keys are locked, in place of the person's choice or 5. */
  idleMinutes?: number;
}

export interface CryptoMan extends KeyServices, MessageServices, UserServices {
  /**
   * Unlocks the keys. The first time, it asks for a seed, a password and a security mark; later,
   * for the password alone. While the keys are unlocked, it asks nothing.
   *
   * ```ts
   * await CryptoMan.init({ prompts: vaultDialogs(TinguinManager) });
   * ```
   */
  init(options: { prompts: VaultPrompts; signal?: AbortSignal }): Promise<void>;
  /** Whether the keys are unlocked. */
  isInitialised(): boolean;
  /** Drops the keys from memory in every window, until the next `init`. */
  lock(): void;
  /** Returns random bytes. They come from the system, and are then mixed with the vault's seed. */
  randomBytes(length: number): Promise<Bytes>;

  /**
   * Creates the vault without prompting the person. It rejects with `vault-exists` if there is one.
   */
  generateMasterKey(setUp: VaultSetUp): Promise<void>;
  /** Unlocks the vault with a password, without prompting the person. */
  updateMasterKey(password: string): Promise<void>;
  /** Encrypts under the master key, with AES-256-GCM, for the caller to store. */
  masterKeyEncrypt(data: Data): Promise<Bytes>;
  /**
   * Decrypts the result of `masterKeyEncrypt`. It rejects with `damaged` if the data was changed,
   * or belongs to another vault.
   */
  masterKeyDecrypt(data: Data): Promise<Bytes>;

  /**
   * Exports the whole vault as one encrypted text. `damaged` names the records that were left out
   * because they could not be read.
   */
  createBackup(
    password: string,
    backupPassword?: string,
  ): Promise<{ file: string; damaged: string[] }>;
  /**
   * Restores a backup. If there is a vault already, it must be unlocked, and the two are merged.
   */
  restoreBackup(file: Data, backupPassword: string): Promise<Restored>;

  /**
   * Lists the algorithms that this browser supports for a service, the best first. A service is
   * given by its name, or by its number from 0 to 4.
   */
  whichAlgs(service: Service | number): Promise<Algorithm[]>;
  /** Returns the largest key length of an algorithm, in bits. */
  getLength: typeof getLength;
  /** Returns the largest length of an algorithm's signatures, in bytes. */
  signatureLength: typeof signatureLength;
  /** Returns the name of the algorithm with this number, or null if there is none. */
  int2Str: typeof int2Str;
  /** Returns the number of the algorithm with this name, or 0 if there is none. */
  str2Int: typeof str2Int;
  /** @internal */
  readonly vault: Vault;
}

/** The format byte, the nonce and the tag. */
const WRAP_OVERHEAD = 29;

/** @internal */
export function cryptoManOver(vault: Vault): CryptoMan {
  const module = webCryptoModule;
  const parts: Parts = { vault, module, keys: new KeyStore(vault, module) };
  let stopShowing: (() => void) | undefined;

  return {
    vault,
    ...withPermissionChecks(vault, keyServices(parts)),
    ...withPermissionChecks(vault, messageServices(parts)),
    ...userServices(vault),
    async init({ prompts, signal }) {
      parts.prompts = prompts;
      if (prompts.showState) {
        stopShowing?.();
        stopShowing = vault.state.subscribe(prompts.showState);
      }
      await initVault(vault, prompts, signal);
    },
    isInitialised: () => vault.isUnlocked(),
    lock: () => vault.lock(),
    async randomBytes(length) {
      vault.authorize('randomBytes');
      checkArgument(
        Number.isInteger(length) && length >= 0 && length <= MAX_MESSAGE_BYTES,
        'Ask for a whole number of bytes, up to 256 MiB.',
      );
      return vault.keyring().random(length);
    },

    generateMasterKey: (setUp) => vault.create(setUp),
    updateMasterKey: async (password) => (vault.isUnlocked() ? undefined : vault.unlock(password)),
    masterKeyEncrypt: async (data) => masterKeyEncrypt(vault, await readAll(data)),
    masterKeyDecrypt: async (data) =>
      masterKeyDecrypt(vault, await readAll(data, MAX_MESSAGE_BYTES + WRAP_OVERHEAD)),

    async createBackup(password, backupPassword) {
      const { file, damaged } = await makeBackup(vault, password, backupPassword);
      return { file, damaged };
    },
    restoreBackup: (file, password) => restoreBackup(vault, file, password),

    async whichAlgs(wanted) {
      const service = SERVICES.find((name, number) => wanted === name || wanted === number);
      checkArgument(
        service !== undefined,
        `A service is 0 to 4, or one of ${SERVICES.join(', ')}.`,
      );
      const all = algorithmsFor(service);
      const supported = await Promise.all(all.map((algorithm) => module.supports(algorithm)));
      return all.filter((_, i) => supported[i]);
    },
    getLength,
    signatureLength,
    int2Str,
    str2Int,
  };
}

/**
 * Creates a separate CryptoMan, for a test, a server or a second vault.
 *
 * ```ts
 * const cryptoMan = createCryptoMan({ archive: createMemoryArchive() });
 * ```
 */
export function createCryptoMan(options: CryptoManOptions = {}): CryptoMan {
  const { archive = createIndexedDbArchive(), idleMinutes } = options;
  checkArgument(idleMinutes === undefined || idleMinutes > 0, 'idleMinutes must be above 0.');
  return cryptoManOver(new Vault(archive, { minutes: idleMinutes, isPutOffByUse: true }));
}

/** The default instance, over this origin's IndexedDB. */
export const CryptoMan: CryptoMan = /* @__PURE__ */ createCryptoMan();
