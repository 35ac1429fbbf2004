import { anySignal } from '../../protocol/abort.ts';
import { TinguinError } from '../../protocol/errors.ts';
import { hasExpired, type RequestEnvelope } from '../../protocol/request.ts';
import { checkClock, now } from './clock.ts';

const POLL_MS = 250;
/** A usual request has 15 minutes. With less than this left, the device's clock may be fast. */
const SHORT_MS = 10 * 60_000;

export function checkNotExpired(request: RequestEnvelope): void {
  if (hasExpired(request, now())) {
    throw new TinguinError('expired', `The request expired at ${request.expiresAt}.`);
  }
}

/** Runs `work` with a signal that also aborts when the request expires. */
export async function untilExpiry<T>(
  request: RequestEnvelope,
  signals: AbortSignal[],
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  if (hasExpired(request, now())) await checkClock();
  else if (hasExpired(request, now() + SHORT_MS)) void checkClock();
  checkNotExpired(request);
  const expiry = new AbortController();
  // One long timer would stand still while the computer sleeps.
  const timer = setInterval(() => {
    try {
      checkNotExpired(request);
    } catch (error) {
      expiry.abort(error);
    }
  }, POLL_MS);
  try {
    return await work(anySignal(...signals, expiry.signal));
  } finally {
    clearInterval(timer);
  }
}
