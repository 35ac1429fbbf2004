import * as v from 'valibot';
import { utf8 } from './bytes.ts';
import { TinguinError } from './errors.ts';
import { formatBytes, MAX_ACCOUNT_KEYS, MAX_AUTHORITIES, MAX_REQUEST_BYTES } from './limits.ts';
import { checkPayment } from './payment/check-payment.ts';
import { isCalendarDay, paymentFields, type Payment } from './payment/payment.ts';
import { fields, invalidField, line, list, parseInput, text } from './schema.ts';
import { checkViews, viewsSchema, type ViewSpec } from './views.ts';

/** What a site asks for, as its server passes it to `createRequest`. */
export type RequestContent = (
  | ({ type: 'payment' } & Payment)
  | { type: 'document'; title: string; html: string }
  | { type: 'form'; title: string; views: ViewSpec[] }
) & {
  /** Asks the person to sign with a certificate. `authorities` are the SHA-256 fingerprints of those accepted. */
  signer?: { certified: true; authorities?: string[] };
  /** The thumbprints of the account's keys, as `thumbprintOf` gives them. The window signs with one of these if it can. */
  keys?: string[];
};

/** What `createRequest` adds. */
export interface RequestEnvelope {
  v: 1;
  /** Random, and good for one receipt. */
  challenge: string;
  /** ISO 8601. */
  expiresAt: string;
}

export type TinguinRequest = RequestContent & RequestEnvelope;

function isInstant(time: string): boolean {
  return (
    /^.{10}T\d\d:\d\d:\d\d(\.\d{1,9})?(Z|[+-]\d\d:\d\d)$/.test(time) &&
    isCalendarDay(time.slice(0, 10)) &&
    !Number.isNaN(Date.parse(time))
  );
}

const NOT_A_CHALLENGE = 'must be 22 to 128 base64url characters';
const NOT_AN_INSTANT = 'must be an ISO 8601 time with its zone';
const NOT_A_THUMBPRINT = "must be a key's RFC 7638 thumbprint: 43 base64url characters";

const envelope = {
  v: v.literal(1, 'must be 1'),
  challenge: v.pipe(v.string(NOT_A_CHALLENGE), v.regex(/^[\w-]{22,128}$/, NOT_A_CHALLENGE)),
  expiresAt: v.pipe(v.string(NOT_AN_INSTANT), v.check(isInstant, NOT_AN_INSTANT)),
  keys: v.optional(
    list(
      v.pipe(v.string(NOT_A_THUMBPRINT), v.regex(/^[\w-]{43}$/, NOT_A_THUMBPRINT)),
      MAX_ACCOUNT_KEYS,
    ),
  ),
  signer: v.optional(
    fields({
      certified: v.literal(true, 'must be true'),
      authorities: v.optional(
        list(
          v.pipe(text, v.regex(/^([\da-f]{2}:?){32}$/i, 'must be a SHA-256 fingerprint in hex')),
          MAX_AUTHORITIES,
        ),
      ),
    }),
  ),
};

// The schema has no defaults or transforms, so that the window shows and hashes exactly the request
// that the server made.
const requestSchema = v.variant(
  'type',
  [
    fields({ type: v.literal('payment'), ...envelope, ...paymentFields }),
    fields({ type: v.literal('document'), ...envelope, title: line, html: text }),
    fields({ type: v.literal('form'), ...envelope, title: line, views: viewsSchema }),
  ],
  ({ path }) => (path ? 'must be "payment", "document" or "form"' : 'must be an object'),
);

/** Reads the JSON that a site sent, within a size limit. */
export function parseJson(json: string, maxBytes: number = MAX_REQUEST_BYTES): unknown {
  if (json.length > maxBytes || (json.length * 3 > maxBytes && utf8(json).length > maxBytes)) {
    const limit = formatBytes(maxBytes);
    throw new TinguinError('too-large', `Too large: the request is over the limit of ${limit}.`);
  }
  try {
    return JSON.parse(json);
  } catch {
    throw invalidField('the request', 'is not JSON');
  }
}

/** The one check of a request, made by the site's server and again by the window. */
export function parseRequest(input: unknown): TinguinRequest {
  const request = parseInput(requestSchema, input);
  if (request.type === 'payment') checkPayment(request);
  if (request.type === 'form') checkViews(request.views);
  return request;
}

export function hasExpired({ expiresAt }: RequestEnvelope, at: number = Date.now()): boolean {
  return at > Date.parse(expiresAt);
}
