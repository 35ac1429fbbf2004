import { createStore, type StoreApi } from 'zustand/vanilla';
import type { Archive } from '../archive/archive.ts';
import type { Bytes } from '../protocol/bytes.ts';
import { problem } from '../protocol/language/problems.ts';
import type { SecurityMark } from '../protocol/mark.ts';
import {
  FORMAT,
  readHeader,
  userIn,
  writeHeader,
  type VaultHeader,
  type VaultUser,
} from './records/header.ts';
import type { Keyring, RecordWork } from './unlocking/keyring.ts';
import type { Who } from './unlocking/log-in.ts';
import type { PasskeyAnswer } from './unlocking/passkey-key.ts';
import type { VaultSetUp } from './unlocking/set-up.ts';
import { checkAllowed, type ServiceCall } from './users/service-calls.ts';

/** A request is shown while the vault is still locked, so the code that handles keys comes later. */
const loadKeyWork = (): Promise<typeof import('./unlocking/key-work.ts')> =>
  import('./unlocking/key-work.ts');

const DEFAULT_IDLE_MINUTES = 5;

export type VaultState =
  | {
      status: 'unread' | 'absent';
      mark?: undefined;
      users?: undefined;
      user?: undefined;
      hasPasskey?: undefined;
    }
  | {
      status: 'locked' | 'unlocked';
      mark: SecurityMark;
      /** Their names. */
      users: string[];
      /** Who is logged in, where there are several. */
      user?: string | undefined;
      /** Whether any user has a passkey. */
      hasPasskey: boolean;
    };

/** Shows that the person is still there: their password, or their passkey's answer. */
export type Proof = string | PasskeyAnswer;

interface Idling {
  /** The idle time, in place of the one that the person chose. */
  minutes?: number | undefined;
  /**
   * Whether each use of the keys puts off the idle lock. That is right for a program's own calls.
   * In the window, a site can cause a use, so only `touch` counts there.
   */
  isPutOffByUse?: boolean;
}

/** Holds the keyring between unlocking and locking. */
export class Vault {
  readonly state: StoreApi<VaultState> = createStore<VaultState>(() => ({ status: 'unread' }));
  /** Counts changes to keys and settings, in any window, so that copies of them can be dropped. */
  readonly revision: StoreApi<number> = createStore(() => 0);
  #keyring: Keyring | undefined;
  /** The keyring's user, as last read. */
  #user: VaultUser | undefined;
  #idleAt = 0;
  #idleTimer: ReturnType<typeof setTimeout> | undefined;
  #announce: ((news: 'lock' | 'change') => void) | undefined;

  constructor(
    readonly archive: Archive,
    private readonly idling: Idling = {},
  ) {}

  get idleMinutes(): number {
    return this.idling.minutes ?? this.#user?.idleMinutes ?? DEFAULT_IDLE_MINUTES;
  }

  /** Reads the vault again, as another window may have changed it. */
  async refresh(): Promise<VaultState> {
    this.#announce ??= this.archive.join?.((news) => this.#hear(news));
    const keyring = this.#keyring;
    const header = await readHeader(this.archive);
    if (keyring !== this.#keyring) return this.refresh();
    const user = header?.users.find(({ id }) => id === keyring?.userId);
    if (!user) this.#keyring = undefined;
    const hasNewIdleTime = user?.idleMinutes !== this.#user?.idleMinutes;
    this.#user = user;
    if (hasNewIdleTime && this.isUnlocked()) this.#restartIdleTime();
    const status = this.isUnlocked() ? 'unlocked' : 'locked';
    const users = header?.users.map(({ name }) => name) ?? [];
    const hasPasskey = header?.users.some(({ passkeys = [] }) => passkeys.length > 0) ?? false;
    const shown = status === 'unlocked' && users.length > 1 ? user?.name : undefined;
    this.state.setState(
      header ? { status, mark: header.mark, users, user: shown, hasPasskey } : { status: 'absent' },
      true,
    );
    return this.state.getState();
  }

  /** The user whose keys are unlocked. */
  async user(): Promise<VaultUser> {
    const { userId } = this.keyring();
    return userIn(await readHeader(this.archive), userId);
  }

  /** The unlocked user alone or, while the vault is locked, all of its users. */
  async possibleUsers(): Promise<VaultUser[]> {
    return this.possibleUsersIn(await readHeader(this.archive));
  }

  possibleUsersIn(header: VaultHeader | undefined): VaultUser[] {
    return (header?.users ?? []).filter(
      ({ id }) => !this.isUnlocked() || id === this.#keyring?.userId,
    );
  }

  /**
   * Checks that the unlocked user may make these calls. Every service calls this first.
   *
   * @throws `locked` or `not-allowed`.
   */
  authorize(...calls: ServiceCall[]): void {
    const { userId } = this.keyring();
    checkAllowed(this.#user?.id === userId ? this.#user.denied : calls, calls);
  }

  async create(setUp: VaultSetUp, signal?: AbortSignal): Promise<void> {
    const { createKeyring } = await loadKeyWork();
    await this.#hold(await createKeyring(this.archive, setUp, signal));
    this.#announce?.('change');
  }

  async unlock(password: string, who: Who = {}, signal?: AbortSignal): Promise<void> {
    const { logIn } = await loadKeyWork();
    await this.#hold(await logIn(this.archive, password, who, signal));
  }

  /** Unlocks with the master key itself, and wipes it. */
  async open(userId: string, masterBytes: Bytes, password?: string): Promise<void> {
    const { openKeyring } = await loadKeyWork();
    await this.#hold(await openKeyring(this.archive, userId, masterBytes, password));
  }

  /**
   * Runs `work` with the raw master key, for actions that need a fresh password or passkey even
   * when unlocked. The bytes are wiped afterwards.
   */
  async withMasterKey<T>(
    proof: Proof,
    work: (masterBytes: Bytes, user: VaultUser) => T | Promise<T>,
  ): Promise<T> {
    const { openMasterKey, openWithPasskey } = await loadKeyWork();
    const user = await this.user();
    const masterBytes = await (typeof proof === 'object'
      ? openWithPasskey(user, proof)
      : openMasterKey(this.archive, user, proof));
    try {
      return await work(masterBytes, user);
    } finally {
      masterBytes.fill(0);
    }
  }

  /** Whether `isPassword` needs an Argon2id for each text. */
  async isPasswordSlow(): Promise<boolean> {
    if (this.isUnlocked() && this.#keyring?.isPassword) return false;
    return (await this.possibleUsers()).some(({ kdf }) => kdf);
  }

  /** Whether a text is the password. It unlocks nothing, and may take as long as Argon2id. */
  async isPassword(text: string, signal?: AbortSignal): Promise<boolean> {
    if (this.isUnlocked() && this.#keyring?.isPassword) return this.#keyring.isPassword(text);
    const { unwrapMasterKey } = await loadKeyWork();
    for (const user of await this.possibleUsers()) {
      if ((await unwrapMasterKey(user, text, signal))?.fill(0)) return true;
    }
    return false;
  }

  /** Locks the vault in every window. The idle lock, in contrast, affects only its own window. */
  lock(): void {
    this.#drop();
    this.#announce?.('lock');
  }

  /** Tells every window that keys or settings have changed. */
  async changed(): Promise<void> {
    this.revision.setState((count) => count + 1);
    this.#announce?.('change');
    await this.refresh();
  }

  isUnlocked(): boolean {
    // The clock decides too, since timers stand still while a computer sleeps.
    if (this.#keyring && Date.now() >= this.#idleAt) this.#drop();
    return this.#keyring !== undefined;
  }

  /** Puts off the idle lock. */
  touch(): void {
    if (this.isUnlocked()) this.#idleAt = Date.now() + this.idleMinutes * 60_000;
  }

  /** For one use. Keep no reference, or locking would not drop the keys. */
  keyring(): Keyring {
    if (this.idling.isPutOffByUse) this.touch();
    if (this.isUnlocked() && this.#keyring) return this.#keyring;
    throw problem('locked', 'Your keys are locked. Unlock them first.');
  }

  async withRecords<T>(work: RecordWork<T>): Promise<T> {
    const keyring = this.keyring();
    const { withRecords } = await loadKeyWork();
    return withRecords(this.archive, keyring, async (records, header, transaction) => {
      const result = await work(records, header, transaction);
      // A format 1 vault is not migrated when it is read. Its first write also raises the header's
      // version, so that an older TINGUIN refuses the vault from then on.
      if (header.v < FORMAT && transaction.hasWrites()) writeHeader(transaction, header);
      return result;
    });
  }

  #hear(news: string): void {
    if (news === 'lock') this.#drop();
    this.revision.setState((count) => count + 1);
    // A failure is ignored here. Code that needs the vault reads it again and reports the error.
    this.refresh().catch(() => undefined);
  }

  #drop(): void {
    this.#keyring = undefined;
    clearTimeout(this.#idleTimer);
    const { mark, users, hasPasskey } = this.state.getState();
    if (mark) this.state.setState({ status: 'locked', mark, users, hasPasskey }, true);
  }

  async #hold(keyring: Keyring): Promise<void> {
    const user = userIn(await readHeader(this.archive), keyring.userId);
    // What is on screen for one user must not stay for the next.
    if (this.#keyring?.userId !== user.id) this.#drop();
    [this.#keyring, this.#user] = [keyring, user];
    this.#restartIdleTime();
    await this.refresh();
  }

  #restartIdleTime(): void {
    this.#idleAt = Date.now() + this.idleMinutes * 60_000;
    this.#watchIdleTime();
  }

  /**
   * `touch` only moves the deadline, and the timer checks it again on firing. That saves setting a
   * new timer at every use.
   */
  #watchIdleTime(): void {
    clearTimeout(this.#idleTimer);
    if (!this.isUnlocked()) return;
    this.#idleTimer = setTimeout(
      () => this.#watchIdleTime(),
      Math.min(this.#idleAt - Date.now(), 2 ** 31 - 1),
    );
    // In Node, the timer must not keep the process alive.
    (this.#idleTimer as Partial<NodeJS.Timeout>).unref?.();
  }
}
