import canonicalize from 'canonicalize';
import { sha256 } from './bytes.ts';
import type { Payment } from './payment/payment.ts';
import type { TinguinRequest } from './request.ts';
import type { Answers } from './views.ts';

export const RECEIPT_ALGORITHM = 'ES256';
export const RECEIPT_TYPE = 'tinguin-receipt+jwt';

/** The public half of the key that a person uses with one site, as a JWK. */
export interface ReceiptKey {
  kty: 'EC';
  crv: 'P-256';
  x: string;
  y: string;
}

/** A receipt's payload. It has no `exp`: a receipt stays evidence after its request expires. */
export interface ReceiptClaims {
  v: 1;
  /** TINGUIN's origin. */
  iss: string;
  /** The site's origin, as the browser reported it. */
  aud: string;
  /** The RFC 7638 thumbprint of the signing key. */
  sub: string;
  /** The request's challenge. */
  nonce: string;
  /** Seconds since 1970 by the person's clock, which may be wrong. */
  iat: number;
  jti: string;
  /** A later window may name another way. */
  via: 'popup' | 'redirect' | 'sealed';
  /** The base64url SHA-256 hash of the request in RFC 8785 form. */
  request_hash: string;
  /** The plain text that was displayed. */
  shown: string;
  /** The BCP 47 tag of the language of TINGUIN's own words in `shown`. Without it, that is English. */
  lang?: string;
  payment?: Payment;
  /** A form's answers by field name, without its secret fields. */
  answers?: Answers;
  /** Another key of the same person, for the site to accept from now on. */
  next_key?: ReceiptKey;
}

/** RFC 8785. Two values with the same content give the same text. */
export function canonicalJson(value: unknown): string {
  return canonicalize(value) ?? '';
}

export function hashRequest(request: TinguinRequest): Promise<string> {
  return sha256(canonicalJson(request));
}

/**
 * A key's RFC 7638 thumbprint: its name in a request's `keys`, and the `sub` of its receipts.
 *
 * ```ts
 * const keys = await Promise.all(account.keys.map(thumbprintOf));
 * ```
 */
export function thumbprintOf({ kty, crv, x, y }: ReceiptKey): Promise<string> {
  // The RFC takes the members in this order.
  return sha256(JSON.stringify({ crv, kty, x, y }));
}

/** Whom a certificate names. Which parts are there depends on what the person chose to disclose. */
export interface Subject {
  userDN: string;
  caDN: string;
  /** The certificate's. */
  serialNo: string;
  /** How a TINGUIN authority checked the names: `point-and-click` is not at all. */
  status?: 'point-and-click' | 'electronic' | 'notary' | undefined;
  name?: string;
  email?: string;
  title?: string;
  unit?: string;
  organization?: string;
  country?: string;
}

/** Decides on a receipt's key by the certificates in its `x5c`, and says whose it is. */
export type SignerCheck = (signer: {
  key: ReceiptKey;
  chain: string[];
  at: number;
}) => Promise<Subject>;
