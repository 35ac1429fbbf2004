import { msg } from '../../protocol/language/words.ts';
import type { Greeting, Page } from '../channels/popup/opener.ts';
import { servePage } from '../channels/popup/serve-page.ts';
import { showNotice, type App } from '../context/app.ts';
import { DELIVERIES, NO_ANSWER_YET, ORPHANED, waitingFor } from './notices.ts';
import { isOutdated } from './offline/outdated.ts';
import { parkAndReload } from './offline/parked-page.ts';
import { stayIfOccupied, watchPage } from './watch-page.ts';

const ANSWER_MS = 2000;

const NOTHING_MORE = {
  title: msg('The site needs nothing more'),
  text: msg('You can go back to the site.'),
};

/** Closes the window, unless it has something to say or the person has other business in it. */
async function closeAfter(app: App, origin: string): Promise<void> {
  const last = app.notice.getState();
  const isUnsure = last === DELIVERIES.unknown;
  const done = isUnsure || last?.isDone ? last : undefined;
  if (!done) stayIfOccupied(app);
  if (app.notice.getState()?.isFinal) return;
  const notice = { ...(done ?? NOTHING_MORE), isFinal: true };
  showNotice(app, notice);
  if (app.manager.store.getState().sessions.some((session) => session.origin !== origin)) return;
  const close = (): void => window.close();
  const { hasSigned, markMadeAt } = app.firsts.getState();
  if (!hasSigned && !isUnsure && markMadeAt === undefined) {
    close();
    return;
  }
  await import('./closing-notice.ts').then(
    ({ leaveAfterClosingNotice }) =>
      leaveAfterClosingNotice(app, notice, close, { mayWait: true, mustBeRead: isUnsure }),
    close,
  );
}

/** Says that the window is waiting for as long as the page is there. */
async function waitForPage(app: App, { page, isGone }: Greeting): Promise<Page> {
  const timer = setInterval(() => showNotice(app, isGone() ? ORPHANED : NO_ANSWER_YET), ANSWER_MS);
  return page.finally(() => clearInterval(timer));
}

/**
 * Whether to reload into a newer version. Never while a session is open, because the reload would
 * end it, and never twice for one call.
 */
async function mayBeOutdated({ manager }: App, page: Page, error: unknown): Promise<boolean> {
  const isAlone = manager.store.getState().sessions.length === 0 && page.firstMessage === undefined;
  return isAlone && isOutdated(error);
}

/** The life of a window that a site's page has opened. */
export async function runAsPopup(app: App, greeting: Greeting | undefined): Promise<void> {
  const orphaned = (): void => showNotice(app, ORPHANED);
  if (!greeting) {
    orphaned();
    return;
  }
  const page = await waitForPage(app, greeting);
  addEventListener('pagehide', orphaned);
  showNotice(app, waitingFor(page.origin));
  const ending = await servePage(app, page, watchPage(app, page), (error) =>
    mayBeOutdated(app, page, error),
  );
  if (ending.type === 'passed-on') {
    removeEventListener('pagehide', orphaned);
    await parkAndReload(page, ending.message);
    return;
  }
  await closeAfter(app, page.origin);
}
