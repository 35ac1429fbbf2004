import * as v from 'valibot';
import { TinguinError } from '../../../protocol/errors.ts';
import { MAX_REDIRECT_BYTES } from '../../../protocol/limits.ts';
import { checkSiteOrigin } from '../../../protocol/origin.ts';
import {
  fromFragment,
  RESULT_FRAGMENT,
  toFragment,
  type RedirectCall,
  type RedirectOutcome,
} from '../../../protocol/redirect.ts';
import { parseJson, parseRequest } from '../../../protocol/request.ts';
import { invalidField } from '../../../protocol/schema.ts';
import { confirmAlone } from '../../confirm/confirm.ts';
import { showNotice, type App } from '../../context/app.ts';
import { explainEnding } from '../../start/notices.ts';
import { errorForSite } from '../answer-calls.ts';
import { checkNoSecret } from '../request-call.ts';
import type { Arrival } from './arrival.ts';

const callSchema = v.object({
  tinguin: v.literal(1),
  state: v.pipe(v.string(), v.maxLength(128)),
  returnUrl: v.pipe(v.string(), v.url(), v.regex(/^https?:/)),
  body: v.string(),
});

/** Any page can make such a link. Only the referrer is the browser's word on which one did. */
function readCall({ encoded, referrer }: Arrival): RedirectCall & { origin: string } {
  const call = fromFragment(encoded);
  if (!v.is(callSchema, call)) throw invalidField('the link', 'is damaged or cut short');
  const { origin } = new URL(call.returnUrl);
  checkSiteOrigin(origin);
  const sender = URL.canParse(referrer) ? new URL(referrer).origin : undefined;
  if (sender === origin) return { ...call, origin };
  const source = sender
    ? `you came from ${sender}`
    : 'the browser sent no referrer to confirm that';
  throw new TinguinError('not-allowed', `The request claims to be from ${origin}, but ${source}.`);
}

async function answer(app: App, call: RedirectCall & { origin: string }): Promise<void> {
  const { origin, state, returnUrl, body } = call;
  function goBack(outcome: RedirectOutcome): void {
    showNotice(app, { title: 'Going back to the site', text: origin });
    history.replaceState(null, '');
    const fragment = RESULT_FRAGMENT + toFragment({ tinguin: 1, state, ...outcome });
    location.replace(new URL(fragment, returnUrl));
  }

  try {
    const request = parseRequest(parseJson(body, MAX_REDIRECT_BYTES));
    checkNoSecret(request, 'and a secret may not travel in an address');
    const { signal } = new AbortController();
    const { receipt } = await confirmAlone(app, { origin, request, via: 'redirect', signal });
    goBack({ receipt });
  } catch (error) {
    const notice = explainEnding(error);
    const leave = (): void => goBack(errorForSite(error));
    if (notice) showNotice(app, { ...notice, action: { label: 'Back to the site', run: leave } });
    else leave();
  }
}

/** Answers a request that came in the address. A call that is not vouched for leads nowhere. */
export async function serveRedirect(app: App, arrival: Arrival): Promise<void> {
  try {
    await answer(app, readCall(arrival));
  } catch (error) {
    const notice = explainEnding(error);
    if (!notice) throw error;
    showNotice(app, { ...notice, action: { label: 'Go back', run: () => history.back() } });
  }
}
