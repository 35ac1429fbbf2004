import { signReceipt } from '../../crypto/site-keys.ts';
import { throwIfAborted } from '../../protocol/abort.ts';
import { paymentOf } from '../../protocol/payment.ts';
import { hashRequest } from '../../protocol/receipt.ts';
import type { App } from '../app/app.ts';
import { unlock } from '../unlock/unlock.ts';
import type { Confirmation } from './confirm.ts';
import { checkNotExpired } from './expiry.ts';

export interface Approved {
  shown: string;
  /** Names the request in the password prompt. It holds none of the site's own words. */
  subject: string;
}

export function setUp(app: App, signal: AbortSignal): Promise<void> {
  return unlock(app, { signal });
}

/** Turns one approval into a receipt. The password prompt belongs to it, and ends with it. */
export async function sign(app: App, ask: Confirmation, approved: Approved): Promise<string> {
  const { origin, request, via, signal } = ask;
  const requestHash = await hashRequest(request);
  await unlock(app, { signal, purpose: `to approve ${approved.subject} for ${origin}` });
  throwIfAborted(signal);
  checkNotExpired(request);
  return signReceipt(app.cryptoMan.vault, {
    v: 1,
    iss: location.origin,
    aud: origin,
    nonce: request.challenge,
    iat: Math.floor(Date.now() / 1000),
    jti: crypto.randomUUID(),
    via,
    request_hash: requestHash,
    shown: approved.shown,
    payment: paymentOf(request),
  });
}
