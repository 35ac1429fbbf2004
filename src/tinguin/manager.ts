import { createStore, type StoreApi } from 'zustand/vanilla';
import { unlessAborted } from '../protocol/abort.ts';
import { checkArgument } from '../protocol/errors.ts';
import { MAX_STATUS_CHARACTERS } from '../protocol/limits.ts';
import type { SecurityMark } from '../protocol/mark.ts';
import { Front } from './front.ts';
import { Lock } from './lock.ts';
import type { ManagerState } from './manager-state.ts';
import { MenuItem } from './menu.ts';
import { Options, type OptionsStorage } from './options.ts';
import { TinguinSession, type SessionHost } from './session.ts';

export interface TinguinManager {
  /**
   * Loads the person's saved options. `<Tinguin />` draws the manager.
   *
   * @param options.storage Where options are kept. The default is `localStorage`, where there is one.
   */
  init(options?: { storage?: OptionsStorage }): Promise<void>;
  /** Adds a session to the bar and the Sessions menu. */
  newSession(name: string): TinguinSession;
  /** Closes its windows and releases its lock. Its pending calls reject with `closed`. */
  endSession(session: TinguinSession): void;
  /** Adds a menu to the menu bar, and returns it so that you can add items. */
  addMenu(title: string): MenuItem;
  /** Replaces the text of the status line. */
  setStatusText(text: string): void;
  /** Appends to the status line, with nothing between. */
  addStatusText(text: string): void;

  /** @internal */
  readonly store: StoreApi<ManagerState>;
  /** @internal */
  readonly front: Front;
  /** @internal */
  readonly menuBar: MenuItem;
  /** @internal */
  readonly options: Options;
  /** @internal */
  newSiteSession(name: string, origin: string): TinguinSession;
  /** @internal End it with `endSession`. */
  newPrompt(mark: SecurityMark | undefined): TinguinSession;
  /** @internal Resolves once `holds` is true of the manager's state. */
  until(holds: (state: ManagerState) => boolean, signal: AbortSignal): Promise<void>;
}

/** Creates a separate manager, for a test or a second `<Tinguin manager={…} />`. */
export function createTinguinManager(): TinguinManager {
  const store = createStore<ManagerState>(() => ({
    sessions: [],
    front: undefined,
    prompts: [],
    typing: false,
    statusText: '',
    vault: { status: 'unread' },
  }));
  const front = new Front(store);
  const menuBar = new MenuItem('');
  const options = new Options();
  const host: SessionHost = {
    lock: new Lock((session, lock) => {
      session.store.setState({ lock });
      front.lockChanged(session, lock);
    }),
    answered: () => front.stopTyping(),
  };

  function addSession(name: string, origin?: string): TinguinSession {
    checkArgument(typeof name === 'string' && name.trim() !== '', 'Give the session a name.');
    const session = new TinguinSession(name, host, origin);
    store.setState(({ sessions }) => ({ sessions: [...sessions, session] }));
    front.added(session);
    return session;
  }

  function endSession(session: TinguinSession): void {
    if (session.signal.aborted) return;
    const before = store.getState();
    const sessions = before.sessions.filter((each) => each !== session);
    const prompts = before.prompts.filter((each) => each.session !== session);
    const wasPrompt = prompts.length < before.prompts.length;
    checkArgument(
      wasPrompt || sessions.length < before.sessions.length,
      'The session belongs to another manager.',
    );
    store.setState(wasPrompt ? { prompts } : { sessions });
    session.end();
    front.removed(session);
    front.grantClaim();
  }

  function setStatusText(text: string): void {
    checkArgument(typeof text === 'string', 'Status text is a string.');
    store.setState({ statusText: text.slice(-MAX_STATUS_CHARACTERS) });
  }

  async function until(
    holds: (state: ManagerState) => boolean,
    signal: AbortSignal,
  ): Promise<void> {
    if (holds(store.getState())) return;
    let stop = (): void => undefined;
    const reached = new Promise<void>((resolve) => {
      stop = store.subscribe((state) => {
        if (holds(state)) resolve();
      });
    });
    await unlessAborted(signal, reached).finally(stop);
  }

  return {
    init: ({ storage } = {}) => options.load(storage),
    newSession: (name) => addSession(name),
    endSession,
    addMenu: (title) => menuBar.addItem(title),
    setStatusText,
    addStatusText: (text) => setStatusText(store.getState().statusText + text),
    store,
    front,
    menuBar,
    options,
    newSiteSession: addSession,
    newPrompt(mark) {
      const session = new TinguinSession('Vault', host);
      store.setState(({ prompts }) => ({ prompts: [...prompts, { session, mark }] }));
      return session;
    },
    until,
  };
}

/**
 * The default manager.
 *
 * ```ts
 * const session = TinguinManager.newSession('Order');
 * const question = new YesNoHTML('<p>Order the atlas?</p>');
 * session.addWindow(question);
 * const button = await question.modally();
 * TinguinManager.endSession(session);
 * ```
 */
export const TinguinManager: TinguinManager = /* @__PURE__ */ createTinguinManager();
