import { awaitPage } from '../channels/popup/opener.ts';
import { servePage } from '../channels/popup/serve-page.ts';
import { showNotice, type App } from '../context/app.ts';
import { DONE, explainEnding, ORPHANED, waitingFor, WITHDRAWN } from './notices.ts';

const ANSWER_TIMEOUT_MS = 5000;

/** If the window vanished now, the rest of a password would be typed into the site's page. */
function stayIfOccupied(app: App): void {
  const { typing, prompts } = app.manager.store.getState();
  if (typing || prompts.length > 0) showNotice(app, WITHDRAWN);
}

/** Closes the window, unless it has something to say or the person has other business in it. */
async function closeAfter(app: App, origin: string): Promise<void> {
  stayIfOccupied(app);
  if (app.notice.getState()?.isFinal) return;
  const { hasSigned, markMadeAt } = app.firsts.getState();
  const notice = {
    ...DONE,
    isFinal: true,
    ...(!hasSigned && { title: 'The site needs nothing more' }),
  };
  showNotice(app, notice);
  if (app.manager.store.getState().sessions.some((session) => session.origin !== origin)) return;
  const close = (): void => window.close();
  if (!hasSigned && markMadeAt === undefined) {
    close();
    return;
  }
  await import('./last-word.ts').then(
    ({ leaveAfterLastWord }) => leaveAfterLastWord(app, notice, close, true),
    close,
  );
}

/** The life of a window that a site's page has opened. */
export async function runAsPopup(app: App): Promise<void> {
  const orphaned = (): void => showNotice(app, ORPHANED);
  const opener = window.opener as Window | null;
  if (!opener) {
    orphaned();
    return;
  }
  const timer = setTimeout(orphaned, ANSWER_TIMEOUT_MS);
  const page = await awaitPage(opener);
  clearTimeout(timer);
  addEventListener('pagehide', orphaned);

  const waiting = (): void => showNotice(app, waitingFor(page.origin));
  waiting();
  await servePage(app, page, {
    asked: waiting,
    withdrew: () => stayIfOccupied(app),
    ended(ending) {
      const notice = explainEnding(ending);
      if (notice) showNotice(app, notice);
    },
  });
  await closeAfter(app, page.origin);
}
