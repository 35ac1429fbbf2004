import { msg } from '../../protocol/language/words.ts';
import { awaitPage, type Page } from '../channels/popup/opener.ts';
import { servePage } from '../channels/popup/serve-page.ts';
import { showNotice, type App } from '../context/app.ts';
import { DELIVERIES, NO_ANSWER_YET, ORPHANED, waitingFor } from './notices.ts';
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
  await import('./last-word.ts').then(
    ({ leaveAfterLastWord }) =>
      leaveAfterLastWord(app, notice, close, { mayWait: true, mustBeRead: isUnsure }),
    close,
  );
}

/** Says that the window is waiting for as long as the page is there. */
async function waitForPage(app: App, opener: Window, greeting: Promise<Page>): Promise<Page> {
  const timer = setInterval(
    () => showNotice(app, opener.closed ? ORPHANED : NO_ANSWER_YET),
    ANSWER_MS,
  );
  return greeting.finally(() => clearInterval(timer));
}

/** The life of a window that a site's page has opened. */
export async function runAsPopup(app: App): Promise<void> {
  const orphaned = (): void => showNotice(app, ORPHANED);
  const opener = window.opener as Window | null;
  if (!opener) {
    orphaned();
    return;
  }
  const page = await waitForPage(app, opener, awaitPage(opener));
  addEventListener('pagehide', orphaned);
  showNotice(app, waitingFor(page.origin));
  await servePage(app, page, watchPage(app, page));
  await closeAfter(app, page.origin);
}
