import { toBase64url } from '../protocol/bytes.ts';
import { checkNotPast } from '../protocol/payment/check-payment.ts';
import {
  parseJson,
  parseRequest,
  type RequestContent,
  type RequestEnvelope,
} from '../protocol/request.ts';
import { invalidField } from '../protocol/schema.ts';

const YEAR_SECONDS = 366 * 24 * 60 * 60;

/**
 * Checks what a site wants confirmed, and adds a version, a random challenge and an expiry time.
 * Keep the result on the server: `verifyReceipt` needs it.
 *
 * ```ts
 * const request = createRequest({
 *   type: 'payment',
 *   payee: { name: 'Example Books' },
 *   amount: { value: '42.50', currency: 'EUR' },
 * });
 * ```
 *
 * @param content What the person is asked to confirm.
 * @param options `expiresIn` is the number of seconds until the request expires. The default is 900.
 * @throws `invalid-request` or `too-large`, naming the field.
 */
export function createRequest<Type extends RequestContent['type']>(
  content: RequestContent & { type: Type },
  { expiresIn = 900 }: { expiresIn?: number } = {},
): Extract<RequestContent, { type: Type }> & RequestEnvelope {
  if (!(Number.isFinite(expiresIn) && expiresIn > 0 && expiresIn <= YEAR_SECONDS)) {
    throw invalidField('expiresIn', 'must be a number of seconds, above 0 and within a year');
  }
  const envelope: RequestEnvelope = {
    v: 1,
    challenge: toBase64url(crypto.getRandomValues(new Uint8Array(32))),
    expiresAt: new Date(Date.now() + expiresIn * 1000).toISOString(),
  };
  const request = { ...content, ...envelope };
  const taken = Object.keys(envelope).find((name) => name in Object(content));
  if (taken) throw invalidField(taken, 'is set by createRequest, and must be left out');

  const parsed = parseRequest(request);
  if (parsed.type === 'payment') checkNotPast(parsed, Date.now());
  // The round trip applies the size limit, and gives the very value that the window will read.
  return parseJson(JSON.stringify(parsed)) as ReturnType<typeof createRequest<Type>>;
}
