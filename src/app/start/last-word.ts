import { hasCode, messageOf } from '../../protocol/errors.ts';
import { backupState, takeOffer } from '../../vault/backups/index.ts';
import { listWays } from '../../vault/unlocking/index.ts';
import { showNotice, type Action, type App, type AppNotice } from '../context/app.ts';
import { unlock } from '../prompts/unlock.ts';
import { canUsePasskeys } from '../prompts/webauthn.ts';

/** Long enough to read the mark and its one sentence. */
const READING_MS = 5000;

/** Whether set-up made the mark so lately that the person cannot have taken it in. */
function isMarkUnseen({ firsts }: App): boolean {
  const { markMadeAt = -Infinity } = firsts.getState();
  return performance.now() - markMadeAt < READING_MS;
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
      // A passkey that is not synced is no second copy, so the offer stays.
      if (
        (await backupState(vault)).siteKeys === 'backup' ||
        (await listWays(vault)).passkeys.some(({ root }) => root?.isSynced)
      )
        showNotice(app, { ...notice, title: 'Your keys are safe' });
    } catch (error) {
      if (!hasCode(error, 'declined')) app.manager.setStatusText(messageOf(error));
    }
  }
  const backUp: Action = {
    label: 'Back up…',
    run: () =>
      void secure(async () =>
        (await import('../screens/settings/back-up.ts')).askToBackUp(app, signal),
      ),
  };
  const addPasskey: Action = {
    label: 'Add a passkey…',
    run: () =>
      void secure(async () =>
        (await import('../screens/settings/prompts.ts')).askForPasskey(app, signal),
      ),
  };
  const [{ passkeys }, mayAdd] = await Promise.all([listWays(vault), canUsePasskeys()]);
  return {
    text: passkeys.some(({ root }) => root)
      ? 'Your passkey is on one device only. If you lose that, sites will no longer know you.'
      : 'They exist only in this browser. If it clears its data, sites will no longer know you.',
    actions: mayAdd ? [backUp, addPasskey] : [backUp],
  };
}

/**
 * Shows a new mark, and the offer of a second copy of the keys, before the person leaves. With neither,
 * they leave at once.
 *
 * @param mayWait The site has its ending, so an offer can wait for an answer.
 */
export async function leaveAfterLastWord(
  app: App,
  notice: AppNotice,
  leave: () => void,
  mayWait: boolean,
): Promise<void> {
  const showsMark = isMarkUnseen(app);
  const offer = await offerFor(app, notice).catch(() => undefined);
  if (!showsMark && !offer) {
    leave();
    return;
  }
  showNotice(app, { ...notice, showsMark, offer });
  if (offer && mayWait) return;
  const timer = setTimeout(leave, READING_MS);
  // Whoever starts to do something here leaves by the button.
  for (const type of ['pointerdown', 'keydown', 'click'])
    addEventListener(type, () => clearTimeout(timer), true);
}
