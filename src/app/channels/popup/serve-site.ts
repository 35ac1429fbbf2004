import { checkSiteOrigin } from '../../../protocol/origin.ts';
import { confirmAlone } from '../../confirm/confirm.ts';
import { showNotice, type App } from '../../context/app.ts';
import { DONE, explainEnding, ORPHANED, waitingFor, WITHDRAWN } from '../../start/notices.ts';
import { answerCalls, type Call } from '../answer-calls.ts';
import { answerRequest } from '../request-call.ts';

const POLL_MS = 500;

export interface SiteLink {
  /** As the browser reported it. Nothing that the site says can change it. */
  origin: string;
  port: MessagePort;
  isGone: () => boolean;
}

/** Answers one page until it leaves, and then closes the window if that disturbs no one. */
export function serveSite(app: App, { origin, port, isGone }: SiteLink): void {
  const { store } = app.manager;
  let sessions: Promise<(call: Call) => Promise<unknown>> | undefined;

  async function perform(call: Call): Promise<unknown> {
    checkSiteOrigin(origin);
    showNotice(app, waitingFor(origin));
    if (call.session !== undefined || call.verb === 'open') {
      sessions ??= import('../sessions/serve-sessions.ts').then((module) =>
        module.serveSessions(app, origin),
      );
      return (await sessions)(call);
    }
    const value =
      call.verb === 'seal'
        ? await (await import('../sealed/serve-sealed.ts')).serveSealed(app, origin, call)
        : await answerRequest(call, (request) =>
            confirmAlone(app, { origin, request, via: 'popup', signal: call.signal }),
          );
    showNotice(app, DONE);
    return value;
  }

  /** If the window vanished now, the rest of a password would be typed into the site's page. */
  function stayIfOccupied(): void {
    const { typing, prompts } = store.getState();
    if (typing || prompts.length > 0) showNotice(app, WITHDRAWN);
  }

  const calls = answerCalls(port, {
    perform: (call) =>
      perform(call).catch((error: unknown) => {
        const isExplained = call.verb === 'seal' && app.notice.getState()?.isFinal;
        const notice = call.session === undefined && !isExplained && explainEnding(error);
        if (notice) showNotice(app, notice);
        throw error;
      }),
    onWithdraw: stayIfOccupied,
    onEnd() {
      clearInterval(poll);
      if (app.notice.getState()?.isFinal) return;
      showNotice(app, { ...DONE, title: 'The site needs nothing more', isFinal: true });
      if (store.getState().sessions.every((session) => session.origin === origin)) window.close();
    },
  });
  const poll = setInterval(() => {
    if (isGone()) calls.end();
  }, POLL_MS);
  addEventListener('pagehide', () => {
    showNotice(app, ORPHANED);
    calls.end();
  });
  showNotice(app, waitingFor(origin));
}
