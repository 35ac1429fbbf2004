import { throwIfAborted, unlessAborted } from '../../protocol/abort.ts';
import { hasCode, messageOf, TinguinError } from '../../protocol/errors.ts';
import { MAX_SITE_SESSIONS } from '../../protocol/limits.ts';
import { describePayment, paymentText } from '../../protocol/payment-words.ts';
import type { ReceiptClaims } from '../../protocol/receipt.ts';
import type { TinguinRequest } from '../../protocol/request.ts';
import type { TinguinSession } from '../../tinguin/session.ts';
import { Approval } from '../../tinguin/windows/approval.ts';
import type { App } from '../app/app.ts';
import { untilExpiry } from './expiry.ts';

export interface Confirmation {
  origin: string;
  request: TinguinRequest;
  via: ReceiptClaims['via'];
  signal: AbortSignal;
}

/** What follows Approve is fetched while the person reads, once the request has been drawn. */
const PRELOAD_MS = 300;
const loadSigning = (): Promise<typeof import('./sign.ts')> => import('./sign.ts');

/** A first visit makes the vault before the request, so that the request is shown with the mark. */
async function ensureVault(app: App, session: TinguinSession, signal: AbortSignal): Promise<void> {
  const { status } = await app.cryptoMan.vault.refresh();
  if (status !== 'absent') return;
  const { setUp } = await loadSigning();
  await app.manager.whenAttended(session, signal);
  await setUp(app, signal);
}

async function askAndSign(app: App, session: TinguinSession, ask: Confirmation): Promise<string> {
  const { signal } = ask;
  const words = describePayment(ask.request);
  const approval = new Approval('Confirm a payment', { type: 'payment', words });
  await ensureVault(app, session, signal).catch((error: unknown) => {
    if (hasCode(error, 'declined')) throw error;
    approval.setError(messageOf(error));
  });
  throwIfAborted(signal);
  session.addWindow(approval);
  const preload = setTimeout(() => void loadSigning().catch(() => undefined), PRELOAD_MS);
  try {
    for (;;) {
      if ((await unlessAborted(signal, approval.answer())) === 'right') {
        throw new TinguinError('declined', 'The person declined the request.');
      }
      try {
        const { sign } = await loadSigning();
        return await sign(app, ask, { shown: paymentText(words), subject: words.total });
      } catch (error) {
        if (signal.aborted || hasCode(error, 'expired')) throw error;
        // The approval is spent. The person is back at the request, to approve anew or decline.
        if (!hasCode(error, 'declined')) approval.setError(messageOf(error));
      }
    }
  } finally {
    clearTimeout(preload);
    session.removeWindow(approval);
  }
}

/** Shows a request when the session's turn has come, and resolves with the receipt. */
export function confirm(app: App, session: TinguinSession, ask: Confirmation): Promise<string> {
  return untilExpiry(ask.request, [ask.signal, session.signal], (signal) =>
    session.withLock(() => askAndSign(app, session, { ...ask, signal }), signal),
  );
}

export function newSiteSession({ manager }: App, name: string, origin: string): TinguinSession {
  const own = manager.store.getState().sessions.filter((session) => session.origin === origin);
  if (own.length >= MAX_SITE_SESSIONS) {
    throw new TinguinError('busy', `The site is at the limit of ${MAX_SITE_SESSIONS} sessions.`);
  }
  return manager.newSiteSession(name, origin);
}

/** The same in a session of its own, which ends with the request. */
export async function confirmAlone(app: App, ask: Confirmation): Promise<string> {
  const session = newSiteSession(app, 'Payment', ask.origin);
  try {
    return await confirm(app, session, ask);
  } finally {
    app.manager.endSession(session);
  }
}
