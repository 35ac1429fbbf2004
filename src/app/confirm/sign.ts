import { throwIfAborted } from '../../protocol/abort.ts';
import { TinguinError } from '../../protocol/errors.ts';
import type { FilledForm } from '../../protocol/messages.ts';
import { hashRequest, type ReceiptClaims } from '../../protocol/receipt.ts';
import { signReceipt } from '../../vault/sites/index.ts';
import type { App } from '../context/app.ts';
import { refuseVaultPassword } from '../prompts/typed-text.ts';
import { unlock } from '../prompts/unlock.ts';
import type { Confirmation } from './confirmation.ts';
import { checkNotExpired } from './expiry.ts';
import type { Presentation } from './requests/presentation.ts';

/** Turns one approval into a receipt. The password prompt belongs to it, and ends with it. */
export async function sign(
  app: App,
  { origin, request, via, signal, sessionKey }: Confirmation,
  { read, subject, title, certified }: Presentation,
): Promise<FilledForm> {
  const { vault } = app;
  const { claims: approved, secrets = {}, typed = [] } = read();
  const requestHash = await hashRequest(request);
  await unlock(app, { signal, purpose: `to approve ${subject} for ${origin}` });
  await refuseVaultPassword(app, typed, signal);
  throwIfAborted(signal);
  checkNotExpired(request);

  const claims: Omit<ReceiptClaims, 'sub'> = {
    v: 1,
    iss: location.origin,
    aud: origin,
    nonce: request.challenge,
    iat: Math.floor(Date.now() / 1000),
    jti: crypto.randomUUID(),
    via,
    request_hash: requestHash,
    ...approved,
  };
  const attempt = await signReceipt(vault, claims, {
    title,
    request,
    sessionKey,
    certified: await certified?.(),
  });
  if ('obstacle' in attempt)
    throw new TinguinError('no-key', 'The key that the site knows is not in this browser.');
  const { receipt } = attempt;
  for (const { store, origin: other } of app.manager.store.getState().sessions) {
    if (other === origin) store.setState({ isNewSite: false });
  }
  return { receipt, secrets };
}
