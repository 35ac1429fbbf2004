import { createStore, type StoreApi } from 'zustand/vanilla';
import type { Archive } from '../archive/archive.ts';
import { TinguinError } from '../protocol/errors.ts';
import type { SecurityMark } from '../protocol/mark.ts';
import { readHeader, type VaultHeader } from './header.ts';
import {
  createKeyring,
  openKeyring,
  unsealMasterKey,
  withRecords,
  type Keyring,
} from './keyring.ts';
import type { VaultSetUp } from './set-up.ts';
import type { UserRecords } from './user-records.ts';

export type VaultState =
  | { status: 'unread' | 'absent'; mark?: undefined }
  | { status: 'locked' | 'unlocked'; mark: SecurityMark };

/** Holds the keyring between unlocking and locking. */
export class Vault {
  readonly state: StoreApi<VaultState> = createStore<VaultState>(() => ({ status: 'unread' }));
  #keyring: Keyring | undefined;
  #idleAt = 0;
  #idleTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    readonly archive: Archive,
    private readonly idleMs: number,
  ) {}

  /** Reads the vault again, as another window may have changed it. */
  async refresh(): Promise<VaultState> {
    const header = await readHeader(this.archive);
    if (!header?.users.some(({ id }) => id === this.#keyring?.userId)) this.#keyring = undefined;
    const status = this.isUnlocked() ? 'unlocked' : 'locked';
    this.state.setState(header ? { status, mark: header.mark } : { status: 'absent' }, true);
    return this.state.getState();
  }

  async create(setUp: VaultSetUp, signal?: AbortSignal): Promise<void> {
    await this.#hold(await createKeyring(this.archive, setUp, signal));
  }

  async unlock(password: string, signal?: AbortSignal): Promise<void> {
    await this.#hold(await openKeyring(this.archive, password, signal));
  }

  /** Whether a text is the password. It unlocks nothing, and is slow while the keys are locked. */
  async isPassword(text: string, signal?: AbortSignal): Promise<boolean> {
    if (this.isUnlocked()) return this.keyring().isPassword(text);
    const user = (await readHeader(this.archive))?.users[0];
    const masterBytes = user && (await unsealMasterKey(user, text, signal));
    masterBytes?.fill(0);
    return masterBytes !== undefined;
  }

  lock(): void {
    this.#keyring = undefined;
    clearTimeout(this.#idleTimer);
    const { mark } = this.state.getState();
    if (mark) this.state.setState({ status: 'locked', mark }, true);
  }

  isUnlocked(): boolean {
    // The clock decides too, since timers stand still while a computer sleeps.
    if (this.#keyring && Date.now() >= this.#idleAt) this.lock();
    return this.#keyring !== undefined;
  }

  /** Puts off the idle lock. */
  touch(): void {
    if (this.isUnlocked()) this.#restartIdleTime();
  }

  /** For one use. Keep no reference, or locking would not drop the keys. */
  keyring(): Keyring {
    this.touch();
    if (this.#keyring) return this.#keyring;
    throw new TinguinError('locked', 'Your keys are locked. Unlock them with your password.');
  }

  async withRecords<T>(
    work: (records: UserRecords, header: VaultHeader) => Promise<T>,
  ): Promise<T> {
    return withRecords(this.archive, this.keyring(), work);
  }

  async #hold(keyring: Keyring): Promise<void> {
    this.#keyring = keyring;
    this.#restartIdleTime();
    await this.refresh();
  }

  #restartIdleTime(): void {
    clearTimeout(this.#idleTimer);
    this.#idleAt = Date.now() + this.idleMs;
    if (this.idleMs >= 2 ** 31) return;
    this.#idleTimer = setTimeout(() => this.lock(), this.idleMs);
    // In Node, the timer must not keep the process alive.
    (this.#idleTimer as Partial<NodeJS.Timeout>).unref?.();
  }
}
