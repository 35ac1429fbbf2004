import { createStore, type StoreApi } from 'zustand/vanilla';
import { checkArgument, TinguinError } from '../protocol/errors.ts';
import { PLACEMENTS, type Placement } from '../protocol/placements.ts';
import type { Lock, LockState } from './lock.ts';
import { change, place, remove, type Layout } from './placement.ts';
import { InternalWindow } from './windows/internal-window.ts';

export interface SessionState extends Layout {
  inFront: boolean;
  /** How often it was brought to the front. A session is not drawn until the first time. */
  visits: number;
  lock: LockState;
  awaitsAnswer: boolean;
  /** A site's own line of status. */
  statusText: string;
  /** The person has signed nothing for this session's site yet. */
  isNewSite: boolean;
  /** It was opened for one request, and ends with it. */
  isForRequest?: boolean;
  /** How the site's server has proved itself, in a sealed request. */
  seal?: string;
}

/** @internal What a session needs from its manager. */
export interface SessionHost {
  lock: Lock<TinguinSession>;
  /** The person pressed a dialog's button. */
  answered(): void;
}

let lastId = 0;

/** One task's windows. The person sees one session at a time. Get one from `newSession`. */
export class TinguinSession {
  /** All of the session's windows side by side. */
  static readonly AUTO_PLACE_VERT = 'AUTO_PLACE_VERT';
  /** All of the session's windows stacked. */
  static readonly AUTO_PLACE_HORIZ = 'AUTO_PLACE_HORIZ';
  /** The new window fills the desktop. */
  static readonly AUTO_PLACE_CENTER_AND_MAXED = 'AUTO_PLACE_CENTER_AND_MAXED';
  /** The new window is centred, at its own size. */
  static readonly AUTO_PLACE_CENTER = 'AUTO_PLACE_CENTER';
  static readonly AUTO_PLACE_CENTERED = 'AUTO_PLACE_CENTER';
  /** The new window keeps the position and size given to its constructor. */
  static readonly SELF_PLACE = 'SELF_PLACE';

  readonly name: string;
  /** @internal */
  readonly id: number = ++lastId;
  /** @internal The site that the session belongs to, as the browser reported it. */
  readonly origin: string | undefined;
  /** @internal */
  readonly store: StoreApi<SessionState> = createStore<SessionState>(() => ({
    windows: [],
    tiling: 'columns',
    inFront: false,
    visits: 0,
    lock: 'none',
    awaitsAnswer: false,
    statusText: '',
    isNewSite: false,
  }));
  readonly #host: SessionHost;
  readonly #ending = new AbortController();

  /** @internal */
  constructor(name: string, host: SessionHost, origin?: string) {
    this.name = name;
    this.origin = origin;
    this.#host = host;
  }

  /** Aborts when the session ends, by `endSession` or by the person's choice. */
  get signal(): AbortSignal {
    return this.#ending.signal;
  }

  /**
   * Waits for the lock, and brings the session to the front. The holder may acquire again, and
   * releases once for each time.
   *
   * @throws `aborted` if the signal aborts first, `closed` if the session ends.
   */
  async acquire(options: AbortSignal | { signal?: AbortSignal | undefined } = {}): Promise<void> {
    this.signal.throwIfAborted();
    await this.#host.lock.acquire(this, 'aborted' in options ? options : options.signal);
  }

  /**
   * Releases the lock. Call it once for each `acquire`.
   *
   * @throws `invalid-state` if the session does not hold the lock.
   */
  release(): void {
    // Ending released everything, and the person can end a session at any moment.
    if (!this.signal.aborted) this.#host.lock.release(this);
  }

  /**
   * Runs `work` with the lock, and releases it even if `work` throws.
   *
   * ```ts
   * const button = await session.withLock(() => {
   *   session.addWindow(dialog);
   *   return dialog.modally();
   * });
   * ```
   */
  async withLock<T>(
    work: () => T | PromiseLike<T>,
    options?: AbortSignal | { signal?: AbortSignal | undefined },
  ): Promise<T> {
    await this.acquire(options);
    try {
      return await work();
    } finally {
      this.release();
    }
  }

  /**
   * Shows a window, or moves one that is shown already. A window can be in one session at a time.
   */
  addWindow(
    window: InternalWindow,
    placement: Placement | 'AUTO_PLACE_CENTERED' = 'AUTO_PLACE_CENTER_AND_MAXED',
  ): void {
    this.signal.throwIfAborted();
    const known = placement === 'AUTO_PLACE_CENTERED' ? 'AUTO_PLACE_CENTER' : placement;
    checkArgument(
      window instanceof InternalWindow,
      'addWindow takes a window, such as a FreeDialog.',
    );
    checkArgument(PLACEMENTS.includes(known), `A placement is one of ${PLACEMENTS.join(', ')}.`);
    if (window.session && window.session !== this) {
      throw new TinguinError('invalid-state', 'Remove the window from its other session first.');
    }
    window.enter(this);
    this.store.setState((layout) => place(layout, window, known));
  }

  /** Closes a window. A `modally()` call that is waiting on it rejects with `closed`. */
  removeWindow(window: InternalWindow): void {
    if (window.session !== this) return;
    this.store.setState((layout) => remove(layout, window));
    window.leave(new TinguinError('closed', 'The window was closed before it was answered.'));
  }

  /** Closes all of the session's windows, as `removeWindow` does. The session stays open. */
  removeAllWindows(): void {
    for (const { window } of this.store.getState().windows) this.removeWindow(window);
  }

  /** @internal Puts `next` where `window` stands. */
  replaceWindow(window: InternalWindow, next: InternalWindow): void {
    next.enter(this);
    this.store.setState((layout) => change(layout, window, { window: next }));
    if (next !== window) this.removeWindow(window);
  }

  /** @internal */
  dialogsChanged(answered: boolean): void {
    const awaitsAnswer = this.store.getState().windows.some(({ window }) => window.isAwaited());
    this.store.setState({ awaitsAnswer });
    if (answered) this.#host.answered();
  }

  /** @internal */
  end(): void {
    const error = new TinguinError('closed', 'The session has ended.');
    this.#ending.abort(error);
    this.removeAllWindows();
    this.#host.lock.evict(this, error);
  }
}
