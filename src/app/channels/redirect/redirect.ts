import * as v from 'valibot';
import { TinguinError } from '../../../protocol/errors.ts';
import { MAX_REDIRECT_BYTES } from '../../../protocol/limits.ts';
import { checkSiteOrigin, urlOf } from '../../../protocol/origin.ts';
import {
  fromFragment,
  RESULT_FRAGMENT,
  toFragment,
  type RedirectCall,
} from '../../../protocol/redirect.ts';
import { parseJson, parseRequest } from '../../../protocol/request.ts';
import { invalidField } from '../../../protocol/schema.ts';
import { confirm } from '../../confirm/confirm.ts';
import type { Ending } from '../../confirm/confirmation.ts';
import type { App } from '../../context/app.ts';
import { errorForSite, unsigned } from '../call.ts';
import { checkNoSecret } from '../request-call.ts';
import type { Arrival } from './arrival.ts';

const callSchema = v.object({
  tinguin: v.literal(1),
  state: v.pipe(v.string(), v.maxLength(128)),
  returnUrl: v.pipe(v.string(), v.url(), v.regex(/^https?:/)),
  body: v.string(),
});

/** The browser did not say which site sent the person here. */
export class NoReferrer extends Error {}

/**
 * Any page can make a link with any `returnUrl`, so its origin must match the referrer, which the
 * browser sets.
 */
function readCall({ encoded, referrer }: Arrival): RedirectCall & { origin: string } {
  const call = fromFragment(encoded);
  if (!v.is(callSchema, call)) throw invalidField('the link', 'is damaged or cut short');
  const { origin } = new URL(call.returnUrl);
  checkSiteOrigin(origin);
  const sender = urlOf(referrer)?.origin;
  if (sender === origin) return { ...call, origin };
  if (sender === undefined) throw new NoReferrer();
  throw new TinguinError(
    'not-allowed',
    `The request claims to be from ${origin}, but you came from ${sender}.`,
  );
}

async function confirmBody(
  app: App,
  origin: string,
  body: string,
  signal: AbortSignal,
): Promise<Ending> {
  const request = parseRequest(parseJson(body, MAX_REDIRECT_BYTES));
  checkNoSecret(request, 'and a secret may not travel in an address');
  return confirm(app, { origin, request, via: 'redirect', signal });
}

/** A request that has ended, and the way to tell the site. */
interface Redirected {
  origin: string;
  ending: Ending;
  /** Takes this tab back to the site, with the ending in the address. */
  goBack: () => void;
}

/**
 * Answers a request that came in the address.
 *
 * @throws If the link is damaged, or its origin is not allowed or not confirmed by the referrer.
 * The person is then not sent to its `returnUrl`.
 */
export async function serveRedirect(
  app: App,
  arrival: Arrival,
  signal: AbortSignal,
): Promise<Redirected> {
  const { origin, state, returnUrl, body } = readCall(arrival);
  const ending = await confirmBody(app, origin, body, signal).catch(unsigned);
  function goBack(): void {
    const outcome =
      ending.type === 'signed' ? { receipt: ending.value.receipt } : errorForSite(ending.error);
    history.replaceState(null, '');
    const fragment = RESULT_FRAGMENT + toFragment({ tinguin: 1, state, ...outcome });
    location.replace(new URL(fragment, returnUrl));
  }
  return { origin, ending, goBack };
}
