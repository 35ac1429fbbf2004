import { TinguinError } from '../protocol/errors.ts';
import { formatBytes, MAX_REDIRECT_BYTES } from '../protocol/limits.ts';
import {
  fromFragment,
  REDIRECT_FRAGMENT,
  RESULT_FRAGMENT,
  toFragment,
  type RedirectResult,
} from '../protocol/redirect.ts';
import { notMade, parseUrl } from './connection.ts';
import type { RequestOrPromise } from './request-confirmation.ts';

/** In `sessionStorage`, which belongs to one tab: the call's state, and the page's own fragment. */
const SENT = 'tinguin.redirect';

/** This page has asked to leave for TINGUIN, and is still there. */
let isLeaving = false;

function isUnanswered(): boolean {
  try {
    return !isLeaving && sessionStorage.getItem(SENT) !== null;
  } catch {
    // Without storage, no redirect can have begun.
    return false;
  }
}

/**
 * A page restored from the back/forward cache does not run its scripts again, so it would never
 * call `takeRedirectResult`. Reloading makes it do so.
 */
function reloadUnlessTaken({ persisted }: PageTransitionEvent): void {
  setTimeout(() => {
    if (persisted && isUnanswered()) location.reload();
  });
}

/**
 * Takes this tab to TINGUIN, and afterwards to `returnUrl`, where `takeRedirectResult` has the
 * receipt. It needs no popup, so it works in in-app browsers and on cross-origin-isolated pages.
 *
 * ```ts
 * button.onclick = () => redirectForConfirmation('https://tinguin.example', request, '/paid');
 * ```
 *
 * @param returnUrl On this page's origin. The default is this page.
 */
export async function redirectForConfirmation(
  tinguinUrl: string | URL,
  request: RequestOrPromise,
  returnUrl: string | URL = location.href,
): Promise<void> {
  const body = await Promise.resolve(request)
    .then((value: unknown) => JSON.stringify(value ?? null))
    .catch((cause: unknown) => {
      throw notMade(cause);
    });
  if (new Blob([body]).size > MAX_REDIRECT_BYTES) {
    const limit = formatBytes(MAX_REDIRECT_BYTES);
    throw new TinguinError('too-large', `Too large: by redirect, the limit is ${limit}.`);
  }
  const back = new URL(returnUrl, location.href);
  if (back.origin !== location.origin) {
    throw new TinguinError('invalid-request', "returnUrl must be on this page's origin.");
  }
  const state = crypto.getRandomValues(new Uint32Array(4)).join('-');
  const fragment =
    REDIRECT_FRAGMENT + toFragment({ tinguin: 1, state, returnUrl: back.href, body });
  const { href } = new URL(fragment, parseUrl(tinguinUrl));
  try {
    sessionStorage.setItem(SENT, `${state} ${back.hash}`);
  } catch (cause) {
    throw new TinguinError('not-allowed', 'A redirect needs sessionStorage.', { cause });
  }
  isLeaving = true;
  addEventListener('pagehide', () => (isLeaving = false), { once: true });
  addEventListener('pageshow', reloadUnlessTaken);
  // TINGUIN learns who asks from the referrer, and only a link can overrule the page's policy.
  Object.assign(document.createElement('a'), {
    href,
    referrerPolicy: 'origin',
    target: '_self',
  }).click();
}

/**
 * Call it when the page loads. It resolves with the receipt if the tab has just come back from
 * TINGUIN, and else with `undefined`. It takes the result out of the address, so it gives it once.
 *
 * ```ts
 * const receipt = await takeRedirectResult();
 * ```
 *
 * @throws How the request ended: `closed` if the person pressed Back. A result that this tab did not
 * ask for gives `invalid-request`.
 */
export function takeRedirectResult(): Promise<string | undefined> {
  return new Promise((resolve) => resolve(takeResult()));
}

function takeResult(): string | undefined {
  const [page = '', encoded] = location.href.split(RESULT_FRAGMENT);
  if (encoded === undefined) {
    if (!isUnanswered()) return undefined;
    sessionStorage.removeItem(SENT);
    throw new TinguinError('closed', 'The person came back from TINGUIN without an answer.');
  }
  const result = fromFragment(encoded) as RedirectResult | null | undefined;
  const [state, fragment = ''] = sessionStorage.getItem(SENT)?.split(' ') ?? [];
  const isOurs = state !== undefined && result?.state === state;
  history.replaceState(history.state, '', isOurs ? page + fragment : page);
  if (!isOurs) {
    throw new TinguinError('invalid-request', 'This result answers no request from this tab.');
  }
  sessionStorage.removeItem(SENT);
  if ('receipt' in result) return result.receipt;
  throw new TinguinError(result.code, result.message);
}
