import type { Archive } from '../archive/archive.ts';
import { createIndexedDbArchive } from '../archive/indexeddb.ts';
import { throwIfAborted, unlessAborted } from '../protocol/abort.ts';
import type { Bytes } from '../protocol/bytes.ts';
import { hasCode, TinguinError } from '../protocol/errors.ts';
import type { SecurityMark } from '../protocol/mark.ts';
import { seal, unseal } from './seal.ts';
import type { VaultSetUp } from './set-up.ts';
import { Vault, type VaultState } from './vault.ts';

/**
 * How `init` asks the person. A prompt calls `submit` with the answer. It may catch the error and
 * ask again, or let it end `init`. It closes when `signal` aborts.
 */
export interface VaultPrompts {
  setUp(prompt: {
    submit: (answers: VaultSetUp) => Promise<void>;
    signal: AbortSignal | undefined;
  }): Promise<void>;
  unlock(prompt: {
    submit: (password: string) => Promise<void>;
    signal: AbortSignal | undefined;
    /** To be shown with the question. */
    mark: SecurityMark;
    /** Why the person is asked, where they would not expect it. */
    notice: string | undefined;
  }): Promise<void>;
  /** @internal Called at each change of the vault's state. */
  readonly showState?: (state: VaultState) => void;
}

export interface CryptoManOptions {
  /** Where the vault is kept. The default is this origin's IndexedDB. */
  archive?: Archive;
  /** Minutes without use until the keys are locked. The default is 5; `Infinity` never locks. */
  idleMinutes?: number;
}

export interface CryptoMan {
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
  /** Drops the keys from memory, until the next `init`. */
  lock(): void;
  /** The system's randomness, mixed with the vault's seed. */
  randomBytes(length: number): Promise<Bytes>;
  /** Encrypts under the master key, with AES-256-GCM, for the caller to store. */
  masterKeyEncrypt(data: Uint8Array): Promise<Bytes>;
  /** Rejects with `damaged` if the data was changed, or belongs to another vault. */
  masterKeyDecrypt(data: Uint8Array): Promise<Bytes>;
  /** @internal */
  readonly vault: Vault;
}

/** No record has this place, so the master-key calls can neither open nor forge a record. */
const CALLER_DATA = 'caller-data';
const MAX_RANDOM_BYTES = 2 ** 28;

function copyOf(data: Uint8Array): Bytes {
  if (ArrayBuffer.isView(data)) return new Uint8Array(data);
  throw new TinguinError('invalid-argument', 'Pass the data as a Uint8Array.');
}

async function ask(vault: Vault, prompts: VaultPrompts, signal?: AbortSignal): Promise<void> {
  let notice: string | undefined;
  let state = await vault.refresh();
  throwIfAborted(signal);
  if (state.status === 'absent') {
    try {
      await prompts.setUp({ submit: (answers) => vault.create(answers, signal), signal });
    } catch (error) {
      if (!hasCode(error, 'vault-exists')) throw error;
      notice = `${error.message} Enter the password that you chose there.`;
    }
    state = await vault.refresh();
  }
  if (state.status === 'locked') {
    const submit = (password: string): Promise<void> => vault.unlock(password, signal);
    await prompts.unlock({ submit, signal, mark: state.mark, notice });
  }
  // Throws `locked` if a prompt returned without an answer that worked.
  vault.keyring();
}

/** A CryptoMan of its own, for a test, a server or a second vault. */
export function createCryptoMan(options: CryptoManOptions = {}): CryptoMan {
  const { archive = createIndexedDbArchive(), idleMinutes = 5 } = options;
  if (!(idleMinutes > 0))
    throw new TinguinError('invalid-argument', 'idleMinutes must be above 0.');
  const vault = new Vault(archive, idleMinutes * 60_000);
  let asking: Promise<unknown> = Promise.resolve();
  let stopShowing: (() => void) | undefined;

  return {
    vault,
    async init({ prompts, signal }) {
      if (prompts.showState) {
        stopShowing?.();
        stopShowing = vault.state.subscribe(prompts.showState);
      }
      // Calls take turns, so that the person is not asked twice at once.
      const turn = asking.then(() => ask(vault, prompts, signal));
      asking = turn.catch(() => undefined);
      await unlessAborted(signal, turn);
    },
    isInitialised: () => vault.isUnlocked(),
    lock: () => vault.lock(),
    async randomBytes(length) {
      if (!Number.isInteger(length) || length < 0 || length > MAX_RANDOM_BYTES) {
        throw new TinguinError(
          'invalid-argument',
          'Ask for a whole number of bytes, up to 256 MiB.',
        );
      }
      return vault.keyring().random(length);
    },
    masterKeyEncrypt: async (data) => seal(vault.keyring().masterKey, CALLER_DATA, copyOf(data)),
    async masterKeyDecrypt(data) {
      const plain = await unseal(vault.keyring().masterKey, CALLER_DATA, copyOf(data));
      if (plain) return plain;
      throw new TinguinError('damaged', 'The data is damaged, or belongs to another vault.');
    },
  };
}

/** The default instance, over this origin's IndexedDB. */
export const CryptoMan: CryptoMan = /* @__PURE__ */ createCryptoMan();
