// What a store's `data` holds. It is JSON with a version, and a release never changes what version 1 means.
import { TinguinError } from '../protocol/errors.ts';
import type { ReceiptKey, Subject } from '../protocol/receipt.ts';
import { hasExpired, type TinguinRequest } from '../protocol/request.ts';
import { parseOrUndefined } from '../protocol/text/json.ts';

/** A key that an account is known by. */
export interface AccountKey {
  /** Its RFC 7638 thumbprint. */
  thumbprint: string;
  key: ReceiptKey;
  /** ISO 8601. */
  addedAt: string;
  /** False for a key that another has named as its successor, until it signs. */
  hasSigned: boolean;
  /** The thumbprint of the key that takes over from this one. */
  successor?: string;
}

export interface Account {
  v: 1;
  keys: AccountKey[];
  /** Whether the account has ever enrolled a key. It stays true when the last key is removed. */
  hasEnrolled: boolean;
  /** The thumbprints of keys that the site has removed. */
  removed: string[];
  /** Until when one new key may enrol, as `Date.now()` counts. */
  newKeyUntil?: number;
  /** By id, when each open request expires. */
  open: Record<string, number>;
}

export const newAccount = (): Account => ({
  v: 1,
  keys: [],
  hasEnrolled: false,
  removed: [],
  open: {},
});

/** A request, and what became of it. */
export interface Confirmation {
  id: string;
  state: 'open' | 'accepted' | 'declined' | 'cancelled' | 'expired';
  account: string;
  request: TinguinRequest;
  /** These three are there once it is accepted. With the request, they are the evidence. */
  receipt?: string;
  key?: ReceiptKey;
  /** ISO 8601. */
  acceptedAt?: string;
  /** Who signed, if the request asked for a certificate. */
  subject?: Subject;
}

function read(data: string): object {
  const { v, ...rest } = { ...(parseOrUndefined(data) as { v?: unknown } | undefined) };
  if (v === 1) return rest;
  throw typeof v === 'number'
    ? new TinguinError(
        'newer-format',
        'This record was written by a newer TINGUIN, and was left as it is.',
      )
    : new TinguinError('damaged', 'A record in the database is damaged.');
}

export function readAccount(data: string): Account {
  return { ...(read(data) as Account), v: 1 };
}

/** Expiry is never written down. It follows from the time. */
export function readConfirmation(data: string): Confirmation {
  const stored = read(data) as Confirmation;
  return stored.state === 'open' && hasExpired(stored.request)
    ? { ...stored, state: 'expired' }
    : stored;
}

export function writeConfirmation(confirmation: Confirmation): string {
  return JSON.stringify({ v: 1, ...confirmation });
}
