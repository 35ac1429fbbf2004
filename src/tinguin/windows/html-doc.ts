import { createStore, type StoreApi } from 'zustand/vanilla';
import { checkArgument, messageOf } from '../../protocol/errors.ts';
import { fetchHtml } from './fetch-html.ts';
import { InternalWindow } from './internal-window.ts';

type HTMLDocState =
  | { status: 'shown'; html: string; baseUrl?: string }
  | { status: 'loading'; url: string }
  | { status: 'failed'; url: string; problem: string };

/**
 * A document to read, with no buttons.
 *
 * ```ts
 * const doc = new HTMLDoc('Terms');
 * doc.HTMLFromString('<h1>Terms of sale</h1>');
 * session.addWindow(doc);
 * ```
 */
export class HTMLDoc extends InternalWindow {
  /** @internal */
  readonly kind = 'HTMLDoc';
  /** @internal */
  readonly store: StoreApi<HTMLDocState> = createStore<HTMLDocState>(() => ({
    status: 'shown',
    html: '',
  }));
  #loading: AbortController | undefined;

  /**
   * Shows the HTML, sanitised, in place of the current content. It cancels a pending `HTMLFromUrl`.
   */
  HTMLFromString(html: string): void {
    checkArgument(typeof html === 'string', 'Pass the HTML as a string.');
    this.#loading?.abort();
    this.store.setState({ status: 'shown', html }, true);
  }

  /**
   * Fetches a page, without cookies or referrer. A failure is shown in the window, so the promise
   * never rejects: it resolves with whether the page arrived. A later call replaces this one.
   */
  async HTMLFromUrl(address: string | URL): Promise<boolean> {
    const url = String(address);
    this.#loading?.abort();
    const { signal } = (this.#loading = new AbortController());
    this.store.setState({ status: 'loading', url }, true);
    const outcome = await fetchHtml(url, signal).then(
      (page): HTMLDocState => ({ status: 'shown', ...page }),
      (error: unknown): HTMLDocState => ({ status: 'failed', url, problem: messageOf(error) }),
    );
    if (signal.aborted) return false;
    this.store.setState(outcome, true);
    return outcome.status === 'shown';
  }
}
