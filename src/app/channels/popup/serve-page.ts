import { type PageMessage } from '../../../protocol/messages.ts';
import { checkSiteOrigin } from '../../../protocol/origin.ts';
import type { App } from '../../context/app.ts';
import { isRequest, unsigned, type Call, type CallEnding, type Delivery } from '../call.ts';
import { confirmCall } from '../request-call.ts';
import type { Page } from './opener.ts';
import { PageConnection, type OpenCall } from './page-connection.ts';

const POLL_MS = 500;

/** Observes the page's calls. It cannot change how they end. */
export interface PageWatcher {
  asked(call: Call): void;
  /** The page asked for a second request while the first is open. */
  askedAgain(): void;
  /**
   * The page cancelled an open call, or left while it was open. The call's windows are still shown.
   */
  withdrew(call: Call): void;
  ended(call: Call, ending: CallEnding, delivery: Promise<Delivery>): Promise<void>;
}

/**
 * Why serving stopped: the page or this window went away, or a call is being passed to a newer
 * version of the window.
 */
type Served = { type: 'left' } | { type: 'passed-on'; message: PageMessage };

/**
 * Answers one page.
 *
 * @param isForNewer Whether a newer version of the window might not refuse a call with this error.
 */
export async function servePage(
  app: App,
  page: Page,
  watcher: PageWatcher,
  isForNewer: (error: unknown) => Promise<boolean>,
): Promise<Served> {
  const { origin } = page;
  let served: Served = { type: 'left' };
  let sessions: Promise<(call: Call) => Promise<CallEnding>> | undefined;

  async function perform(call: Call): Promise<CallEnding> {
    checkSiteOrigin(origin);
    watcher.asked(call);
    if (call.session !== undefined || call.verb === 'open') {
      sessions ??= import('../sessions/serve-sessions.ts').then(({ serveSessions }) =>
        serveSessions(app, origin),
      );
      return (await sessions)(call);
    }
    if (call.verb === 'seal')
      return (await import('../sealed/serve-sealed.ts')).serveSealed(app, origin, call);
    return confirmCall(app, origin, call);
  }

  async function answer(call: OpenCall): Promise<void> {
    const withdrew = (): void => watcher.withdrew(call);
    call.signal.addEventListener('abort', withdrew);
    const ending = await perform(call).catch(unsigned);
    call.signal.removeEventListener('abort', withdrew);
    if (ending.type === 'unsigned' && (await isForNewer(ending.error))) {
      const message = connection.passOn(call);
      if (message) {
        served = { type: 'passed-on', message };
        return;
      }
    }
    await watcher.ended(call, ending, call.end(ending));
  }

  const connection = new PageConnection(page, () => watcher.askedAgain());
  const poll = setInterval(() => {
    if (page.isGone()) connection.close();
  }, POLL_MS);
  addEventListener('pagehide', () => connection.close());
  const requests = new Set<Promise<void>>();
  for await (const call of connection.calls()) {
    const answering: Promise<void> = answer(call).finally(() => requests.delete(answering));
    if (isRequest(call)) requests.add(answering);
  }
  clearInterval(poll);
  // A signature may be under way, and the person must hear what became of it.
  await Promise.all(requests);
  return served;
}
