import { decodeProtectedHeader } from 'jose';
import * as v from 'valibot';
import { TinguinError } from '../protocol/errors.ts';
import { MAX_CHAIN_CERTIFICATES } from '../protocol/limits.ts';
import {
  RECEIPT_ALGORITHM,
  RECEIPT_TYPE,
  thumbprintOf,
  type ReceiptClaims,
  type ReceiptKey,
} from '../protocol/receipt.ts';
import type { Answers } from '../protocol/views.ts';
import { signedPayload } from './signed-payload.ts';

const coordinate = v.pipe(v.string(), v.regex(/^[\w-]{43}$/));

/** @internal */
export const keySchema = v.object({
  kty: v.literal('EC'),
  crv: v.literal('P-256'),
  x: coordinate,
  y: coordinate,
});

const chainSchema = v.pipe(
  v.array(v.pipe(v.string(), v.base64())),
  v.maxLength(MAX_CHAIN_CERTIFICATES),
);

/** Valibot's `record` would drop the answer to a field named `constructor`. */
function isAnswers(value: unknown): boolean {
  const answer = v.union([v.string(), v.boolean(), v.null()]);
  const isObject = typeof value === 'object' && value !== null && !Array.isArray(value);
  return isObject && Object.values(value).every((each) => v.is(answer, each));
}

/** A `next_key` that is not P-256 is treated as absent, since no site could store it. */
const otherKindOfKey = v.pipe(
  v.object({ kty: v.string(), crv: v.optional(v.string()) }),
  v.check(({ crv }) => crv !== 'P-256'),
  v.transform(() => undefined),
);

/** A later window may add claims, and values and fields to these. */
const claimsSchema = v.looseObject({
  v: v.literal(1),
  iss: v.string(),
  aud: v.string(),
  sub: v.string(),
  nonce: v.string(),
  iat: v.pipe(v.number(), v.minValue(0), v.maxValue(8.64e12)),
  jti: v.string(),
  via: v.string(),
  request_hash: v.string(),
  shown: v.string(),
  lang: v.optional(v.string()),
  payment: v.optional(
    v.looseObject({
      payee: v.looseObject({ name: v.string() }),
      amount: v.looseObject({ value: v.string(), currency: v.string() }),
    }),
  ),
  answers: v.optional(v.custom<Answers>(isAnswers)),
  next_key: v.optional(v.union([keySchema, otherKindOfKey])),
});

const decoder = new TextDecoder();

function malformed(problem: string, cause?: unknown): TinguinError {
  return new TinguinError('malformed-receipt', `This is not a whole receipt: ${problem}.`, {
    cause,
  });
}

function readHeader(receipt: string): { header: object; key: ReceiptKey; chain: string[] } {
  let header;
  try {
    header = decodeProtectedHeader(receipt);
  } catch (cause) {
    throw malformed('it is not a compact JWS', cause);
  }
  if (header.alg !== RECEIPT_ALGORITHM) {
    throw new TinguinError('wrong-algorithm', `A receipt's alg must be ${RECEIPT_ALGORITHM}.`);
  }
  if (header.typ !== RECEIPT_TYPE) {
    throw new TinguinError('wrong-type', `A receipt's typ must be ${RECEIPT_TYPE}.`);
  }
  const key = v.safeParse(keySchema, header.jwk);
  if (!key.success) throw malformed('its header has no P-256 public key');
  const { x5c = [] } = header;
  if (!v.is(chainSchema, x5c)) throw malformed('its x5c is not a short list of certificates');
  return { header, key: key.output, chain: x5c };
}

async function readSignedPayload(
  receipt: string,
  key: ReceiptKey,
  header: object,
): Promise<unknown> {
  try {
    const payload = await signedPayload(receipt, key, header);
    if (payload) return JSON.parse(decoder.decode(payload));
  } catch (cause) {
    throw malformed('its key, payload or signature cannot be read', cause);
  }
  throw new TinguinError('bad-signature', 'The receipt was changed after it was signed.');
}

/**
 * Checks a receipt's form, and its signature by the key in its own header. That says that the
 * receipt is unchanged, and nothing about who made it: anyone can make a key.
 */
export async function readReceipt(
  receipt: unknown,
): Promise<{ key: ReceiptKey; chain: string[]; claims: ReceiptClaims }> {
  if (typeof receipt !== 'string') throw malformed('it is not a string');
  const { header, key, chain } = readHeader(receipt);
  const [payload, thumbprint] = await Promise.all([
    readSignedPayload(receipt, key, header),
    thumbprintOf(key),
  ]);
  const claims = v.safeParse(claimsSchema, payload, { abortEarly: true });
  if (!claims.success) {
    const name = v.getDotPath(claims.issues[0]) ?? 'payload';
    throw malformed(`its ${name} is missing or not valid`);
  }
  if (claims.output.sub !== thumbprint) throw malformed('its sub is not the thumbprint of its key');
  return { key, chain, claims: claims.output as ReceiptClaims };
}
