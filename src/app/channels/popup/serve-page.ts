import { checkSiteOrigin } from '../../../protocol/origin.ts';
import type { App } from '../../context/app.ts';
import { unsigned, type Call, type CallEnding } from '../call.ts';
import { confirmCall } from '../request-call.ts';
import type { Page } from './opener.ts';
import { PageLine, type OpenCall } from './page-line.ts';

const POLL_MS = 500;

/** Is told how the page's calls go. It has no say in them. */
interface PageWatcher {
  asked(): void;
  /** The page has cancelled a call that was open, or left it so. Its windows are still there. */
  withdrew(): void;
  /** Only for calls outside the page's sessions. */
  ended(ending: CallEnding): void;
}

/** Answers one page. It resolves once the page has left, or this window is leaving. */
export async function servePage(
  app: App,
  { origin, port, isGone }: Page,
  watcher: PageWatcher,
): Promise<void> {
  let sessions: Promise<(call: Call) => Promise<CallEnding>> | undefined;

  async function perform(call: Call): Promise<CallEnding> {
    checkSiteOrigin(origin);
    watcher.asked();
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
    const withdrew = (): void => watcher.withdrew();
    call.signal.addEventListener('abort', withdrew);
    const ending = await perform(call).catch(unsigned);
    call.signal.removeEventListener('abort', withdrew);
    if (call.session === undefined) watcher.ended(ending);
    call.end(ending);
  }

  const line = new PageLine(port);
  const poll = setInterval(() => {
    if (isGone()) line.close();
  }, POLL_MS);
  addEventListener('pagehide', () => line.close());
  for await (const call of line.calls()) void answer(call);
  clearInterval(poll);
}
