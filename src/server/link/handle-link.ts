import { hasCode, TinguinError } from '../../protocol/errors.ts';
import { LINK_CALLS_PER_MINUTE } from '../../protocol/limits.ts';
import type { Confirmation } from '../records.ts';
import { hashOfToken, LINK_PATH } from '../requests.ts';
import type { Site } from '../site.ts';
import { closedPage, PRIVATE, requestPage } from './page.ts';
import { isFromOwnPage, postOutcome } from './post-outcome.ts';
import { linkWords } from './words.ts';

/** Any other error of ours is a refusal of the receipt: 422. */
const STATUSES: Partial<Record<string, number>> = {
  'invalid-request': 400,
  'not-allowed': 403,
  'key-mismatch': 403,
  'not-found': 404,
  'already-accepted': 409,
  cancelled: 409,
  declined: 409,
  expired: 409,
  'too-large': 413,
  busy: 429,
  'storage-unavailable': 503,
  damaged: 503,
  'newer-format': 503,
};

/** Counts the calls to each link in this process, by the minute. */
function rateLimit(): (id: string) => void {
  const counts = new Map<string, number>();
  let since = 0;
  return (id) => {
    if (Date.now() - since >= 60_000) {
      counts.clear();
      since = Date.now();
    }
    const count = (counts.get(id) ?? 0) + 1;
    counts.set(id, count);
    if (count > LINK_CALLS_PER_MINUTE)
      throw new TinguinError(
        'busy',
        `This link is over the limit of ${LINK_CALLS_PER_MINUTE} calls a minute.`,
      );
  };
}

async function showLink(
  site: Site,
  visit: Request,
  { state, account, request }: Confirmation,
): Promise<Response> {
  const words = await linkWords(visit);
  if (state !== 'open') return closedPage(site, words, state);
  const hasNoKey = !request.signer && (await site.ledger.account(account)).keys.length === 0;
  return requestPage(site, words, request, hasNoKey && (await site.identify?.(visit)) !== account);
}

async function refuse(site: Site, visit: Request, error: TinguinError): Promise<Response> {
  const status = STATUSES[error.code] ?? 422;
  // The visitor is a stranger, so only the log learns what is wrong with the database.
  if (status === 503) console.error(`A link could not be served. ${error.message}`);
  const body =
    status === 503
      ? { code: 'storage-unavailable', message: 'Try again later.' }
      : { code: error.code, message: error.message };
  const response =
    visit.method === 'POST'
      ? Response.json(body, { status, headers: PRIVATE })
      : await closedPage(
          site,
          await linkWords(visit),
          hasCode(error, 'not-found') ? 'unknown' : 'unavailable',
          status,
        );
  if (status === 429) response.headers.set('Retry-After', '60');
  return response;
}

/** Answers the requests under `/tinguin/`. Only a POST changes anything, since mail scanners open links. */
export function linkHandler(site: Site): (visit: Request) => Promise<Response> {
  const count = rateLimit();

  async function answer(visit: Request): Promise<Response> {
    const token = new URL(visit.url).pathname.slice(LINK_PATH.length);
    if (visit.method === 'POST' && !isFromOwnPage(site, visit))
      throw new TinguinError(
        'not-allowed',
        `An outcome must be posted as JSON, by a page of ${site.origin}.`,
      );
    const entry = /^[\w-]{43}$/.test(token)
      ? await site.ledger.entryByLink(await hashOfToken(token))
      : undefined;
    if (!entry) throw new TinguinError('not-found', 'There is no such link.');
    count(entry.confirmation.id);
    if (visit.method !== 'POST') return showLink(site, visit, entry.confirmation);
    return Response.json(
      { state: await postOutcome(site, visit, entry.confirmation) },
      { headers: PRIVATE },
    );
  }

  return async (visit) => {
    if (!['GET', 'HEAD', 'POST'].includes(visit.method))
      return new Response(null, { status: 405, headers: { ...PRIVATE, Allow: 'GET, HEAD, POST' } });
    const response = await answer(visit).catch((error: unknown) => {
      if (error instanceof TinguinError) return refuse(site, visit, error);
      throw error;
    });
    return visit.method === 'HEAD' ? new Response(null, response) : response;
  };
}
