// The script of the page that `tinguin/server` serves at a link. The build puts it into that page.
import type { TinguinError } from '../../protocol/errors.ts';
import type { LinkOutcome, LinkPageData } from '../../protocol/link-page.ts';
import { redirectForConfirmation, takeRedirectResult } from '../redirect.ts';
import { requestConfirmation } from '../request-confirmation.ts';

const button = document.querySelector('button') as HTMLButtonElement;
const message = document.querySelector('[role=status]') as HTMLElement;
const { tinguinUrl, request, words } = JSON.parse(button.dataset.link ?? '') as LinkPageData;
const label = button.textContent;

/** Says where things stand, and what the button does next. */
function offer(text: string, next: () => void, name: string = label): void {
  message.textContent = text;
  button.textContent = name;
  button.onclick = next;
}

async function post(outcome: LinkOutcome): Promise<void> {
  const again = (): void => void post(outcome);
  const response = await fetch(location.pathname, {
    method: 'POST',
    headers: { 'Content-Type': 'application/json' },
    body: JSON.stringify(outcome),
    // With no referrer at all, some browsers would send no origin either.
    referrerPolicy: 'strict-origin',
  }).catch(() => undefined);
  const { code } = ((await response?.json().catch(() => undefined)) ?? {}) as { code?: string };
  // The server's page says what has become of the request.
  if (response?.ok || response?.status === 409) location.reload();
  else if (code === 'not-allowed') offer(words.logIn, again, words.retry);
  else if (code === 'key-mismatch') offer(words.otherKey, byPopup);
  else if (response?.status === 422) offer(words.refused, byPopup);
  else offer(words.notSent, again, words.retry);
}

function fail(error: unknown): void {
  const { code } = error as TinguinError;
  if (code === 'declined') void post({ declined: true });
  else if (code === 'expired') location.reload();
  else if (code === 'popup-blocked') byRedirect();
  // The person may simply have closed the popup, so offer the redirect and wait for a click.
  else if (code === 'disconnected') offer(words.noPopup, byRedirect);
  else if (code !== 'busy') offer(code === 'closed' ? words.closed : words.refused, byPopup);
}

function byPopup(): void {
  offer(words.open, byPopup);
  requestConfirmation(tinguinUrl, request).then((receipt) => post({ receipt }), fail);
}

function byRedirect(): void {
  redirectForConfirmation(tinguinUrl, request).catch(() => offer(words.refused, byPopup));
}

button.onclick = byPopup;
button.disabled = false;
takeRedirectResult().then(async (receipt) => receipt && post({ receipt }), fail);
