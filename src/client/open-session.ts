import { anySignal } from '../protocol/abort.ts';
import { TinguinError } from '../protocol/errors.ts';
import type { FilledForm, Verb } from '../protocol/messages.ts';
import type { Placement } from '../protocol/placements.ts';
import type { WindowSpec } from '../protocol/windows.ts';
import { connect, parseUrl } from './connection.ts';
import type { CallOptions, RequestOrPromise } from './request-confirmation.ts';
import { siteWindow, type SiteWindow } from './site-window.ts';

/** Room for two windows side by side. */
const POPUP_WIDTH = 860;

/** A session in the TINGUIN window. Once it has ended, its calls reject with `closed`. */
export interface SiteSession {
  /** Aborts when the session ends. The person can end it at any moment. */
  readonly signal: AbortSignal;
  /** Waits for the lock, and brings the session to the front. */
  acquire(options?: CallOptions): Promise<void>;
  /** Releases the lock. Call it once for each `acquire`. */
  release(): Promise<void>;
  /** Runs `work` with the lock, and releases it even if `work` throws. */
  withLock<T>(work: () => T | PromiseLike<T>, options?: CallOptions): Promise<T>;
  /** Shows the window that `window` describes, and resolves with a handle to it. */
  addWindow<Spec extends WindowSpec>(
    window: Spec,
    placement?: Placement | 'AUTO_PLACE_CENTERED',
  ): Promise<SiteWindow<Extract<WindowSpec, Pick<Spec, 'type'>>>>;
  /** Closes one of the session's windows. */
  removeWindow(window: Pick<SiteWindow, 'id'>): Promise<void>;
  /** Closes all of the session's windows. The session stays open. */
  removeAllWindows(): Promise<void>;
  /** Replaces the session's status text. */
  setStatusText(text: string): Promise<void>;
  /** Appends to the session's status text. */
  addStatusText(text: string): Promise<void>;
  /**
   * Shows a request above the session's windows, and resolves with the signed receipt. One request
   * can be open at a time.
   */
  requestConfirmation(request: RequestOrPromise, options?: CallOptions): Promise<string>;
  /**
   * Like `requestConfirmation`, for a form. The values of secret fields come beside the receipt.
   */
  requestForm(request: RequestOrPromise, options?: CallOptions): Promise<FilledForm>;
  /** Ends the session. The TINGUIN window closes when the page's last session ends. */
  end(): void;
}

/**
 * Opens a session of this site's in TINGUIN. Call it inside a click handler, unless the page has a
 * session open already: all of them share one window.
 *
 * ```ts
 * const session = await openSession('https://tinguin.example', 'Order');
 * const question = await session.addWindow({ type: 'YesNoHTML', html: 'Wrap it as a gift?' });
 * const button = await question.modally();
 * session.end();
 * ```
 */
export async function openSession(
  tinguinUrl: string | URL,
  name: string,
  { signal }: CallOptions = {},
): Promise<SiteSession> {
  const connection = connect(parseUrl(tinguinUrl), Math.min(POPUP_WIDTH, screen.availWidth));
  const id = (await connection.call({ verb: 'open' }, { name }, signal)) as number;
  const ending = new AbortController();
  const end = (): void => ending.abort(new TinguinError('closed', 'The session has ended.'));

  function call<T = void>(verb: Verb, body: unknown = {}, options?: CallOptions): Promise<T> {
    return connection.call(
      { verb, session: id },
      body,
      anySignal(ending.signal, options?.signal),
    ) as Promise<T>;
  }
  // This call lasts as long as the session, and withdrawing it ends the session.
  call('keep').then(end, end);

  const session: SiteSession = {
    signal: ending.signal,
    acquire: (options) => call('acquire', {}, options),
    release: async () => (ending.signal.aborted ? undefined : call('release')),
    async withLock(work, options) {
      await session.acquire(options);
      try {
        return await work();
      } finally {
        await session.release().catch(() => undefined);
      }
    },
    addWindow: async (window, placement) =>
      siteWindow(await call<number>('add', { window, placement }), window.type, call),
    removeWindow: (window) => call('remove', { window: window.id }),
    removeAllWindows: () => call('remove'),
    setStatusText: (text) => call('status', { text }),
    addStatusText: (text) => call('status', { text, append: true }),
    requestConfirmation: (request, options) => call('confirm', request, options),
    requestForm: (request, options) => call('fill', request, options),
    end,
  };
  return session;
}
