import { hasCode } from '../../protocol/errors.ts';
import { t } from '../../protocol/language/words.ts';
import { isRequest, type Call, type Delivery } from '../channels/call.ts';
import type { Page } from '../channels/popup/opener.ts';
import type { PageWatcher } from '../channels/popup/serve-page.ts';
import { showNotice, type App } from '../context/app.ts';
import {
  DELIVERIES,
  explainEnding,
  explainError,
  GO_BACK,
  waitingFor,
  WITHDRAWN,
} from './notices.ts';

/** A page that is awake answers well within this time. */
const ASLEEP_MS = 1000;

/**
 * Keeps the window open while the person is typing or a prompt is shown. If it closed, the rest of
 * a password would be typed into the site's page.
 */
export function stayIfOccupied(app: App): void {
  const { typing, prompts } = app.manager.store.getState();
  if ((typing || prompts.length > 0) && !app.notice.getState()?.isFinal) showNotice(app, WITHDRAWN);
}

/** Tells the person how a page's calls go: in a notice where no session covers it, and else in the chrome. */
export function watchPage(app: App, page: Page): PageWatcher {
  const remark = (text: string | undefined): void => app.remark.setState(text, true);
  /** The call that the person's notice is about, and the one before it. */
  let latest: Call | undefined;
  let earlier: Call | undefined;
  let wasWithdrawn = false;

  async function followReceipt(call: Call, delivery: Promise<Delivery>): Promise<void> {
    const timer = setTimeout(() => {
      if (call !== latest) return;
      const showsMark = app.firsts.getState().markMadeAt !== undefined;
      showNotice(app, {
        ...GO_BACK,
        showsMark,
        action: { label: t('Back to the site'), run: page.focus },
      });
      if (call.session !== undefined && page.confirms) app.manager.setStatusText(t(GO_BACK.title));
    }, ASLEEP_MS);
    const notice = DELIVERIES[await delivery];
    clearTimeout(timer);
    if (app.manager.store.getState().statusText === t(GO_BACK.title)) app.manager.setStatusText('');
    if (call === latest) showNotice(app, notice);
    if (notice.isFinal && app.manager.store.getState().sessions.length > 0)
      app.manager.setStatusText(
        call === latest
          ? t(notice.title)
          : t('You signed the earlier request, but the site did not take that receipt.'),
      );
  }

  return {
    asked(call) {
      if (!isRequest(call) && call.verb !== 'open') return;
      showNotice(app, waitingFor(page.origin));
      const isReplacement = wasWithdrawn && isRequest(call);
      remark(isReplacement ? t('The site has changed its request. Read it again.') : undefined);
      [earlier, latest, wasWithdrawn] = [latest, call, false];
    },
    askedAgain() {
      remark(t('The site asked again, but this is still its earlier request.'));
    },
    withdrew(call) {
      wasWithdrawn ||= isRequest(call);
      stayIfOccupied(app);
    },
    async ended(call, ending, delivery) {
      if (
        ending.type === 'unsigned' &&
        hasCode(ending.error, 'busy') &&
        earlier &&
        isRequest(earlier)
      ) {
        latest = earlier;
        this.askedAgain();
        return;
      }
      const isLatest = call === latest;
      if (isLatest) remark(undefined);
      const isSaid =
        ending.type === 'unsigned' && app.notice.getState()?.isFinal && !explainError(ending.error);
      const notice = call.session === undefined && explainEnding(ending);
      if (notice && (isLatest || !latest) && !isSaid) showNotice(app, notice);
      if (ending.type === 'signed') await followReceipt(call, delivery);
    },
  };
}
