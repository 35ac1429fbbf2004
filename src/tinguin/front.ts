import type { StoreApi } from 'zustand/vanilla';
import type { LockState } from './lock.ts';
import type { ManagerState } from './manager-state.ts';
import type { TinguinSession } from './session.ts';

/**
 * How long after a keystroke the person still counts as typing. It leaves time to look at a bank
 * card and back.
 */
const TYPING_PAUSE_MS = 5000;

/** Decides which session the person sees. The person's choice wins, then the lock's holder. */
export class Front {
  /** The lock's holder, while it has yet to get the front. */
  #claimant: TinguinSession | undefined;
  /** Sites that the person switched away from. They cannot pull the person back. */
  readonly #left = new Set<string | undefined>();
  /** Sessions that were in front, the latest last. */
  readonly #history = new Set<TinguinSession>();
  #typingTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly store: StoreApi<ManagerState>) {}

  /** The person picked this session. */
  choose(session: TinguinSession): void {
    const origin = this.store.getState().front?.origin;
    if (origin !== undefined) this.#left.add(origin);
    this.#left.delete(session.origin);
    this.#claimant = undefined;
    this.stopTyping();
    this.#show(session);
  }

  added(session: TinguinSession): void {
    if (!this.store.getState().front) this.#show(session);
  }

  removed(session: TinguinSession): void {
    this.#history.delete(session);
    const { front, sessions } = this.store.getState();
    if (front !== session) return;
    const holder = sessions.find(({ store }) => store.getState().lock === 'held');
    this.#show(holder ?? [...this.#history].at(-1) ?? sessions[0]);
  }

  lockChanged(session: TinguinSession, lock: LockState): void {
    if (lock === 'held') this.#claimant = session;
    else if (this.#claimant === session) this.#claimant = undefined;
    this.grantClaim();
  }

  /**
   * Brings the lock's holder to the front, unless the person is typing or a prompt is open. It is
   * called again when either ends.
   */
  grantClaim(): void {
    const { front, prompts, typing } = this.store.getState();
    const claimant = this.#claimant;
    if (!claimant || (claimant !== front && (typing || prompts.length > 0))) return;
    this.#claimant = undefined;
    // A site may still switch among its own sessions while the person is with it.
    const mayTake = !this.#left.has(claimant.origin) || claimant.origin === front?.origin;
    if (claimant !== front && mayTake) this.#show(claimant);
  }

  noteTyping(): void {
    clearTimeout(this.#typingTimer);
    this.#typingTimer = setTimeout(() => this.stopTyping(), TYPING_PAUSE_MS);
    if (!this.store.getState().typing) this.store.setState({ typing: true });
  }

  stopTyping(): void {
    clearTimeout(this.#typingTimer);
    if (this.store.getState().typing) this.store.setState({ typing: false });
    this.grantClaim();
  }

  #show(session: TinguinSession | undefined): void {
    this.store.getState().front?.store.setState({ inFront: false });
    session?.store.setState(({ visits }) => ({ inFront: true, visits: visits + 1 }));
    this.store.setState({ front: session });
    if (!session) return;
    this.#history.delete(session);
    this.#history.add(session);
  }
}
