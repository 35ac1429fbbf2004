import * as v from 'valibot';
import { fromBase64url } from '../protocol/bytes.ts';
import { TinguinError, type ErrorCode } from '../protocol/errors.ts';
import { urlOf } from '../protocol/origin.ts';
import { headlineOf } from '../protocol/payment/payment-words.ts';
import { paymentOf, type Payment } from '../protocol/payment/payment.ts';
import {
  canonicalJson,
  hashRequest,
  type ReceiptClaims,
  type ReceiptKey,
  type SignerCheck,
  type Subject,
} from '../protocol/receipt.ts';
import { hasExpired, parseRequest, type TinguinRequest } from '../protocol/request.ts';
import { answersFit } from './answers.ts';
import { keySchema, readReceipt } from './read-receipt.ts';

export interface Expectation {
  /** The server's own copy of the request. Never one that came back from the page. */
  request: TinguinRequest;
  /** The site's origin, such as `'https://shop.example'`. */
  origin: string;
  /**
   * The key stored for this account, or a list of them; `'first-use'`, to accept any key and then
   * store it; or `certifiedBy(…)` from `tinguin/certificates`.
   */
  key: ReceiptKey | readonly ReceiptKey[] | 'first-use' | SignerCheck;
  /** The address of the TINGUIN that the site uses. A receipt that names another is then refused. */
  issuer?: string;
  /** When the receipt arrived, to check an old one again. The default is now. */
  at?: Date | number | string;
}

export interface VerifiedReceipt {
  /** The key that signed. Store it with the account after `'first-use'`. */
  key: ReceiptKey;
  claims: ReceiptClaims;
  /** The key that the person will sign with from now on. Store it beside `key`. */
  nextKey?: ReceiptKey;
  /** Who signed, where `key` was `certifiedBy(…)`. */
  subject?: Subject;
}

/** An empty list is refused, so that it can never be taken for `'first-use'`. */
const storedKeysSchema = v.pipe(v.array(keySchema), v.minLength(1));

function demand(holds: boolean, code: ErrorCode, message: string): asserts holds {
  if (!holds) throw new TinguinError(code, message);
}

function same(a: unknown, b: unknown): boolean {
  try {
    // The fields usually come in the same order, and then need no sorting.
    return JSON.stringify(a) === JSON.stringify(b) || canonicalJson(a) === canonicalJson(b);
  } catch {
    return false;
  }
}

function checkArguments({ key, origin, issuer }: Partial<Expectation>, at: number): void {
  demand(
    key === 'first-use' || typeof key === 'function' || v.is(storedKeysSchema, [key].flat()),
    'key-required',
    "Pass key: the JWK stored for this account or a list of them, or 'first-use' if it has none yet.",
  );
  demand(
    typeof origin === 'string' && urlOf(origin)?.origin === origin,
    'invalid-argument',
    "Pass origin: the site's origin with no path or final slash, such as 'https://shop.example'.",
  );
  demand(
    issuer === undefined || (/^https?:/.test(issuer) && urlOf(issuer) !== undefined),
    'invalid-argument',
    "Pass issuer: TINGUIN's address, such as 'https://tinguin.example'.",
  );
  demand(!Number.isNaN(at), 'invalid-argument', 'Pass at as a Date, or leave it out.');
}

/**
 * Checks the payee and total lines of `shown`, which are the same in every language and release.
 */
function checkShown(shown: string, payment: Payment): void {
  const { payee, total } = headlineOf(payment);
  const lines = shown.split('\n', 3);
  demand(lines[2] === total, 'amount-mismatch', 'Another amount was shown.');
  demand(lines[1] === payee, 'payee-mismatch', 'Another payee was shown.');
}

/** Whether the first certificate so much as mentions the key. Only `certifiedBy` can trust it. */
function hasCertificate([first = '']: string[], { x }: ReceiptKey): boolean {
  return atob(first).includes(String.fromCharCode(...fromBase64url(x)));
}

/** `request_hash` decides. The claims are compared too, since the caller goes on to trust them. */
function checkContent(claims: ReceiptClaims, request: TinguinRequest, hash: string): void {
  const payment = request.type === 'payment' ? paymentOf(request) : undefined;
  const isSamePayment = same(claims.payment, payment);
  if (!isSamePayment && claims.payment && payment) {
    const { amount, payee } = claims.payment;
    demand(same(amount, payment.amount), 'amount-mismatch', 'Another amount was confirmed.');
    demand(same(payee, payment.payee), 'payee-mismatch', 'Another payee was confirmed.');
  }
  demand(
    claims.request_hash === hash && isSamePayment,
    'request-mismatch',
    'What was confirmed differs from this request.',
  );
  if (payment) checkShown(claims.shown, payment);
  const { answers } = claims;
  demand(
    request.type === 'form'
      ? answers !== undefined && answersFit(request.views, answers)
      : !answers,
    'request-mismatch',
    'The answers do not fit this request.',
  );
}

/**
 * Checks that this account's key signed this request, for this site, in time. The caller still has
 * to accept each challenge only once.
 *
 * ```ts
 * const { key, claims } = await verifyReceipt(receipt, {
 *   request,
 *   origin: 'https://shop.example',
 *   key: account.key ?? 'first-use',
 * });
 * ```
 *
 * @throws A `TinguinError` whose code names the check that failed.
 */
export async function verifyReceipt(
  receipt: string,
  expected: Expectation,
): Promise<VerifiedReceipt> {
  const given: Partial<Expectation> = { ...expected };
  const at = new Date(given.at ?? Date.now()).getTime();
  checkArguments(given, at);
  const request = parseRequest(given.request);
  const [{ key, chain, claims }, hash] = await Promise.all([
    readReceipt(receipt),
    hashRequest(request),
  ]);

  demand(
    typeof expected.key !== 'object' ||
      [expected.key].flat().some(({ x, y }) => key.x === x && key.y === y),
    'key-mismatch',
    'The receipt was signed with another key than those stored for this account.',
  );
  demand(
    claims.aud === expected.origin,
    'origin-mismatch',
    `The receipt was made for another site than ${expected.origin}.`,
  );
  const issuer = expected.issuer && new URL(expected.issuer).origin;
  demand(
    !issuer || claims.iss === issuer,
    'issuer-mismatch',
    `The receipt names another TINGUIN than ${issuer ?? ''}.`,
  );
  demand(
    claims.nonce === request.challenge,
    'challenge-mismatch',
    'The receipt answers another request.',
  );
  checkContent(claims, request, hash);
  // The challenge proves freshness. `iat` comes from the person's clock, so it decides nothing.
  demand(!hasExpired(request, at), 'expired', `The request expired at ${request.expiresAt}.`);
  if (typeof expected.key !== 'function') {
    demand(
      !request.signer || hasCertificate(chain, key),
      'no-certificate',
      'The request asks for a certified signer, and the receipt carries no certificate for its key.',
    );
    const nextKey = request.signer ? undefined : claims.next_key;
    return { key, claims, ...(nextKey && { nextKey }) };
  }
  return { key, claims, subject: await expected.key({ key, chain, at }) };
}
