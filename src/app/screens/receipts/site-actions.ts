import { t } from '../../../protocol/language/words.ts';
import { deleteDamagedSites, forgetSite, setBlocked, setSeal } from '../../../vault/sites/index.ts';
import type { App } from '../../context/app.ts';
import { askFirst } from '../../prompts/ask-first.ts';
import { unlock } from '../../prompts/unlock.ts';
import { problemOf } from '../parts/use-work.ts';

export async function block(app: App, origin: string): Promise<void> {
  const { manager, vault } = app;
  await setBlocked(vault, origin, true);
  for (const session of manager.store.getState().sessions) {
    if (session.origin === origin) manager.endSession(session);
  }
}

/** From the menu, while the site's session is in front. */
export async function askToBlock(app: App, origin: string): Promise<void> {
  // The question has its own signal, so that the site cannot dismiss it by ending its session.
  const own = new AbortController().signal;
  const text = t(
    'TINGUIN will refuse all requests from {origin}. You can undo this under Receipts, Sites.',
    { origin },
  );
  try {
    await unlock(app, { signal: own, purpose: t('You are about to block {origin}.', { origin }) });
    const question = { title: t('Block this site?'), text, button: t('Block'), signal: own };
    await askFirst(app, question, () => block(app, origin));
  } catch (error) {
    const problem = problemOf(error);
    if (problem) app.manager.setStatusText(problem);
  }
}

export function askToForget(app: App, origin: string, signal: AbortSignal): Promise<void> {
  const text = t(
    'From now on, {origin} gets a new key. The site will no longer know you, and may refuse what you sign until it has enrolled that key. Your receipts stay. Your other devices keep the old key.',
    { origin },
  );
  return askFirst(app, { title: t('Forget this site?'), text, button: t('Forget'), signal }, () =>
    forgetSite(app.vault, origin),
  );
}

export function askToDeleteDamaged(app: App, names: string[], signal: AbortSignal): Promise<void> {
  const text = t(
    'TINGUIN cannot tell which sites these records are for. It will treat those sites as new. If you have a backup, restore it instead: that mends the records.',
  );
  return askFirst(
    app,
    { title: t('Forget the damaged records?'), text, button: t('Forget'), signal },
    () => deleteDamagedSites(app.vault, names),
  );
}

export function askToUnseal(app: App, origin: string, signal: AbortSignal): Promise<void> {
  const text = t(
    "TINGUIN will forget the key of the server of {origin}, and let the site's page ask for secrets unsealed again. A script on that page could then read them. Do not do this because the page tells you to.",
    { origin },
  );
  return askFirst(app, { title: t('Reset sealing?'), text, button: t('Reset'), signal }, () =>
    setSeal(app.vault, origin, undefined),
  );
}
