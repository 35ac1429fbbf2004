import { hasCode } from '../../protocol/errors.ts';
import { explain } from '../../protocol/language/problems.ts';
import { t } from '../../protocol/language/words.ts';
import { backupState, takeOffer } from '../../vault/backups/index.ts';
import { listSites } from '../../vault/sites/index.ts';
import { listWays } from '../../vault/unlocking/index.ts';
import { showNotice, type Action, type App, type AppNotice } from '../context/app.ts';
import { unlock } from '../prompts/unlock.ts';
import { canUsePasskeys } from '../prompts/webauthn.ts';

/** Long enough to read the mark and its one sentence. */
const READING_MS = 5000;
/** Long enough to read a notice alone. */
const GLANCE_MS = 3000;

interface Leaving {
  /**
   * The site already has the outcome, so the window may stay open until the person answers an
   * offer.
   */
  mayWait?: boolean;
  /** The notice says something that the person would not expect. */
  mustBeRead?: boolean;
}

/** Whether set-up made the mark so lately that the person cannot have taken it in. */
function isMarkUnseen({ firsts }: App): boolean {
  const { markMadeAt = -Infinity } = firsts.getState();
  return performance.now() - markMadeAt < READING_MS;
}

/** What the person would lose with this browser, or undefined if they would keep their keys for sites. */
async function adviceFor({ vault }: App): Promise<string | undefined> {
  if ((await backupState(vault)).siteKeys === 'backup') return undefined;
  const roots = (await listWays(vault)).passkeys.flatMap(({ root }) => root ?? []);
  if (roots.length === 0)
    return t(
      'They exist only in this browser. If it clears its data, sites will no longer know you.',
    );
  if (!roots.some(({ isSynced }) => isSynced))
    return t(
      'Your passkey is on one device only. If you lose that, sites will no longer know you.',
    );
  return (await listSites(vault)).items.some(({ awaitsHandOver }) => awaitsHandOver)
    ? t(
        'Your passkey is added. This site learns of it when you next sign there. Until then, only a backup keeps the key that the site knows.',
      )
    : undefined;
}

async function offerFor(app: App, notice: AppNotice): Promise<AppNotice['offer']> {
  const { vault, firsts } = app;
  if (!firsts.getState().hasSigned || !vault.isUnlocked() || !(await takeOffer(vault)))
    return undefined;
  const { signal } = new AbortController();

  async function secure(ask: () => Promise<void>): Promise<void> {
    try {
      await unlock(app, { signal });
      await ask();
      const text = await adviceFor(app);
      showNotice(
        app,
        text
          ? { ...notice, offer: { text, actions: [backUp] } }
          : { ...notice, title: t('Your keys are safe') },
      );
    } catch (error) {
      if (!hasCode(error, 'declined')) app.manager.setStatusText(explain(error));
    }
  }
  const backUp: Action = {
    label: t('Back up…'),
    run: () =>
      void secure(async () =>
        (await import('../screens/settings/back-up.ts')).askToBackUp(app, signal),
      ),
  };
  const addPasskey: Action = {
    label: t('Add a passkey…'),
    run: () =>
      void secure(async () =>
        (await import('../screens/settings/prompts.ts')).askForPasskey(app, signal),
      ),
  };
  const [text = '', mayAdd] = await Promise.all([adviceFor(app), canUsePasskeys()]);
  return { text, actions: mayAdd ? [backUp, addPasskey] : [backUp] };
}

/**
 * Shows a new mark, and the offer of a second copy of the keys, before the person leaves. With neither,
 * they leave at once.
 */
export async function leaveAfterClosingNotice(
  app: App,
  notice: AppNotice,
  leave: () => void,
  { mayWait = false, mustBeRead = false }: Leaving,
): Promise<void> {
  const showsMark = isMarkUnseen(app);
  const offer = await offerFor(app, notice).catch(() => undefined);
  if (!showsMark && !offer && !mustBeRead) {
    leave();
    return;
  }
  showNotice(app, { ...notice, showsMark, offer });
  if (offer && mayWait) return;
  const timer = setTimeout(leave, showsMark || offer ? READING_MS : GLANCE_MS);
  // Any input cancels the timer. The person then leaves by pressing the button.
  for (const type of ['pointerdown', 'keydown', 'click'])
    addEventListener(type, () => clearTimeout(timer), true);
}
