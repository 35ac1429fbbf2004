import * as v from 'valibot';
import { readAll } from '../../primitives/data.ts';
import { TinguinError } from '../../protocol/errors.ts';
import { LINK_BODY_BYTES, LINK_FIELD_BYTES } from '../../protocol/limits.ts';
import type { TinguinRequest } from '../../protocol/request.ts';
import { parseOrUndefined } from '../../protocol/text/json.ts';
import { fieldSpecsOf } from '../../protocol/views.ts';
import { accept, claimedId, notOpen } from '../accept.ts';
import type { Confirmation } from '../records.ts';
import { endUnsigned } from '../requests.ts';
import type { Site } from '../site.ts';

const outcomeSchema = v.union([
  v.strictObject({ receipt: v.string() }),
  v.strictObject({ declined: v.literal(true) }),
]);

/** A receipt holds the words that were shown and the answers, and so grows with its request. */
function maxBytesFor(request: TinguinRequest): number {
  const fields = request.type === 'form' ? fieldSpecsOf(request.views).length : 0;
  return LINK_BODY_BYTES + 10 * JSON.stringify(request).length + fields * LINK_FIELD_BYTES;
}

/** Another site's page can make a browser post a form or plain text with its cookies, but never with this origin. */
export function isFromOwnPage({ origin }: Site, { headers }: Request): boolean {
  return (
    headers.get('Origin') === origin &&
    /^application\/json\s*(;|$)/i.test(headers.get('Content-Type') ?? '')
  );
}

/** Records what the link's page has posted, and resolves with the request's new state. */
export async function postOutcome(
  site: Site,
  post: Request,
  { id, state, account, request }: Confirmation,
): Promise<'accepted' | 'declined'> {
  if (state !== 'open') throw notOpen(id, state);
  const body = parseOrUndefined(
    new TextDecoder().decode(await readAll(post.body ?? '', maxBytesFor(request))),
  );
  if (!v.is(outcomeSchema, body))
    throw new TinguinError('invalid-request', 'Post { "receipt": "…" } or { "declined": true }.');

  if ('declined' in body) {
    if (await endUnsigned(site, id, 'declined')) return 'declined';
    const now = (await site.ledger.entry(id))?.confirmation.state ?? 'expired';
    throw notOpen(id, now === 'open' ? 'expired' : now);
  }
  if (claimedId(body.receipt) !== id)
    throw new TinguinError(
      'challenge-mismatch',
      "The receipt does not answer this link's request.",
    );
  // A new key needs a login. Otherwise anyone with the link, even the program that made the
  // request, could make a key and approve.
  await accept(site, account, body.receipt, async () => {
    if ((await site.identify?.(post)) !== account)
      throw new TinguinError(
        'not-allowed',
        'A link enrols a new key only for someone who is logged in to its account.',
      );
  });
  return 'accepted';
}
