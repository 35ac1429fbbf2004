import { msg, t } from '../../protocol/language/words.ts';
import { markAsOver, type Arrival } from '../channels/redirect/arrival.ts';
import { NoReferrer, serveRedirect } from '../channels/redirect/redirect.ts';
import { showNotice, type App } from '../context/app.ts';
import { explainError } from './notices.ts';

const SIGNED = { title: msg('Signed'), text: msg('The site gets your receipt when you go back.') };

const BACK = { label: msg('Back'), run: (): void => history.back(), leaves: true };

const OVER = {
  title: msg('This request is over'),
  text: msg('You left it, so it can no longer be approved. The site can ask you again.'),
  action: BACK,
};

const NO_REFERRER = {
  title: msg('TINGUIN cannot tell which site sent you'),
  text: msg(
    'Your browser sent no referrer, most likely because of Private Browsing or a privacy setting. Nothing was signed. Go back, and the site can ask you in a window instead.',
  ),
  action: BACK,
};

/** Aborts when the person leaves. If the browser keeps the page and they return, it holds no request. */
function untilLeft(app: App, arrival: Arrival): AbortSignal {
  const left = new AbortController();
  addEventListener('pagehide', () => left.abort());
  addEventListener('pageshow', ({ persisted }) => {
    if (!persisted) return;
    markAsOver(arrival);
    showNotice(app, OVER);
  });
  return left.signal;
}

/** The life of a tab that a site has sent here. It goes back at once, unless it has something to say. */
export async function runAfterRedirect(app: App, arrival: Arrival): Promise<void> {
  if (arrival.isOver) {
    showNotice(app, OVER);
    return;
  }
  try {
    const left = untilLeft(app, arrival);
    const { origin, ending, goBack } = await serveRedirect(app, arrival, left);
    if (left.aborted) return;
    const leave = (): void => {
      showNotice(app, { title: t('Going back to the site'), text: origin });
      goBack();
    };
    const action = { label: t('Back to the site'), run: leave, leaves: true };
    const notice = ending.type === 'unsigned' && explainError(ending.error);
    if (notice) showNotice(app, { ...notice, action });
    else if (ending.type === 'unsigned' || app.firsts.getState().markMadeAt === undefined) leave();
    else
      await import('./closing-notice.ts').then(
        ({ leaveAfterClosingNotice }) =>
          leaveAfterClosingNotice(app, { ...SIGNED, action }, leave, {}),
        leave,
      );
  } catch (error) {
    const notice = error instanceof NoReferrer ? NO_REFERRER : explainError(error);
    if (!notice) throw error;
    showNotice(app, { ...notice, action: BACK });
  }
}
