import { decodeJwt } from 'jose';
import { TinguinError, type ErrorCode } from '../protocol/errors.ts';
import {
  thumbprintOf,
  type ReceiptClaims,
  type ReceiptKey,
  type Subject,
} from '../protocol/receipt.ts';
import type { TinguinRequest } from '../protocol/request.ts';
import { readReceipt } from '../verify/read-receipt.ts';
import { verifyReceipt } from '../verify/verify-receipt.ts';
import { findKey, mayEnrol, noteSignature } from './keys.ts';
import type { Entry } from './ledger.ts';
import type { Confirmation } from './records.ts';
import type { Site } from './site.ts';

export interface Accepted {
  id: string;
  /** Your own copy of the request that the receipt answers. */
  request: TinguinRequest;
  claims: ReceiptClaims;
  key: ReceiptKey;
  /** Who signed, if the request asked for a certificate. */
  subject?: Subject;
}

const NOT_OPEN: Record<Exclude<Confirmation['state'], 'open'>, [ErrorCode, string]> = {
  accepted: ['already-accepted', 'A receipt for this request has been accepted before.'],
  declined: ['declined', 'This request was declined.'],
  cancelled: ['cancelled', 'This request was cancelled.'],
  expired: ['expired', 'This request has expired.'],
};

export function notOpen(id: string, state: keyof typeof NOT_OPEN): TinguinError {
  return Object.assign(new TinguinError(...NOT_OPEN[state]), { id });
}

/** The request that a receipt claims to answer. Nothing is verified yet. */
export function claimedId(receipt: string): unknown {
  try {
    return decodeJwt(receipt).nonce;
  } catch {
    return undefined;
  }
}

async function openEntry({ ledger }: Site, name: string, receipt: string): Promise<Entry> {
  const entry = await ledger.entry(claimedId(receipt));
  if (entry?.confirmation.account !== name) {
    // A malformed receipt throws its own, more exact error here.
    await readReceipt(receipt);
    throw new TinguinError('challenge-mismatch', 'The receipt answers no request of this account.');
  }
  const { id, state } = entry.confirmation;
  if (state !== 'open') throw notOpen(id, state);
  return entry;
}

/**
 * Verifies a receipt, and records it together with what it does to the account's keys.
 *
 * @param checkNewKey Runs before a key enrols, and may refuse it by throwing.
 */
export function accept(
  site: Site,
  name: string,
  receipt: string,
  checkNewKey?: () => Promise<void>,
): Promise<Accepted> {
  const { origin, tinguinUrl: issuer, ledger, checkSigner } = site;
  return ledger.change(name, async (account) => {
    const entry = await openEntry(site, name, receipt);
    const { id, request } = entry.confirmation;
    if (request.signer && !checkSigner)
      throw new TinguinError(
        'no-certificate',
        'This request asks for a certified signer, and createConfirmations has no checkSigner.',
      );
    const at = new Date();
    const expected = (request.signer && checkSigner) ?? 'first-use';
    const { key, nextKey, claims, subject } = await verifyReceipt(receipt, {
      request,
      origin,
      issuer,
      key: expected,
      at,
    });

    if (!request.signer) {
      if (!findKey(account, claims.sub) && mayEnrol(account)) await checkNewKey?.();
      noteSignature(
        account,
        { thumbprint: claims.sub, key },
        nextKey && { thumbprint: await thumbprintOf(nextKey), key: nextKey },
      );
    }
    Reflect.deleteProperty(account.open, id);
    const signer = { key, ...(subject && { subject }) };
    const confirmation: Confirmation = {
      ...entry.confirmation,
      state: 'accepted',
      receipt,
      acceptedAt: at.toISOString(),
      ...signer,
    };
    return { value: { id, request, claims, ...signer }, entry: { ...entry, confirmation } };
  });
}
