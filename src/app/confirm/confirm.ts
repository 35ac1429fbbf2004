import { throwIfAborted } from '../../protocol/abort.ts';
import { hasCode, TinguinError } from '../../protocol/errors.ts';
import { explain } from '../../protocol/language/problems.ts';
import { msg } from '../../protocol/language/words.ts';
import type { FilledForm } from '../../protocol/messages.ts';
import { asksForSecret } from '../../protocol/views.ts';
import type { TinguinSession } from '../../tinguin/session.ts';
import { checkMayAskUnsealed } from '../../vault/sites/index.ts';
import { RECEIPT_CALLS } from '../../vault/users/index.ts';
import type { App } from '../context/app.ts';
import { admit, newRequestSession, unlockFor } from './admit.ts';
import type { Confirmation, Ending } from './confirmation.ts';
import { untilExpiry } from './expiry.ts';
import { present } from './requests/present.ts';
import type { Presentation } from './requests/presentation.ts';

/** What follows Approve is fetched while the person reads, once the request has been drawn. */
const PRELOAD_MS = 300;
const loadSigning = (): Promise<typeof import('./sign.ts')> => import('./sign.ts');

const SESSION_NAMES = { payment: msg('Payment'), document: msg('Document'), form: msg('Form') };

async function askAndSign(
  app: App,
  session: TinguinSession,
  ask: Confirmation,
  presentation: Presentation,
): Promise<FilledForm> {
  const { signal } = ask;
  const { approval } = presentation;
  // A request covers its session's other windows, so it waits while the person types in one.
  await app.manager.until(({ front, typing }) => front !== session || !typing, signal);
  throwIfAborted(signal);
  session.addWindow(approval);
  const preload = setTimeout(() => {
    loadSigning()
      .then(({ prepareSigning }) => prepareSigning())
      .catch(() => undefined);
  }, PRELOAD_MS);
  try {
    while ((await approval.answer(signal)) === 'left') {
      try {
        return await (await loadSigning()).sign(app, ask, presentation);
      } catch (error) {
        if (signal.aborted || hasCode(error, 'expired', 'not-allowed')) throw error;
        // Signing failed or was cancelled. The person must press Approve again, or decline.
        if (!hasCode(error, 'declined')) approval.setError(explain(error));
      }
    }
    throw new TinguinError('declined', 'The person declined the request.');
  } finally {
    clearTimeout(preload);
    session.removeWindow(approval);
  }
}

async function confirmIn(
  app: App,
  session: TinguinSession,
  ask: Confirmation,
): Promise<FilledForm> {
  const { origin, request, via, signal } = ask;
  const presentation = await present(request);
  return session.withLock(async () => {
    await admit(app, session, origin, signal);
    if (via !== 'sealed' && request.type === 'form' && asksForSecret(request.views))
      await checkMayAskUnsealed(app.vault, origin);
    if (request.signer) await unlockFor(app, origin, signal);
    // Check the user's permission now, so that they do not read a request that they may not sign.
    if (app.vault.isUnlocked()) app.vault.authorize(...RECEIPT_CALLS);
    const whole = request.signer
      ? await (await import('./identify.tsx')).identify(app, ask, presentation)
      : presentation;
    return askAndSign(app, session, ask, whole);
  }, signal);
}

/**
 * Shows a request when its session's turn has come, and has it signed if the person approves. It
 * never rejects.
 *
 * @param within A session of the site's. Without one, the request gets a session that ends with it.
 */
export async function confirm(
  app: App,
  ask: Confirmation,
  within?: TinguinSession,
): Promise<Ending> {
  let own: TinguinSession | undefined;
  try {
    const session =
      within ?? (own = newRequestSession(app, SESSION_NAMES[ask.request.type], ask.origin));
    const value = await untilExpiry(ask.request, [ask.signal, session.signal], (signal) =>
      confirmIn(app, session, { ...ask, signal }),
    );
    return { type: 'signed', value };
  } catch (error) {
    return { type: 'unsigned', error };
  } finally {
    if (own) app.manager.endSession(own);
  }
}
