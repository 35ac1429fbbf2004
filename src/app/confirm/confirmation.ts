import type { FilledForm } from '../../protocol/messages.ts';
import type { ReceiptClaims } from '../../protocol/receipt.ts';
import type { TinguinRequest } from '../../protocol/request.ts';
import type { KeyRef } from '../../vault/sites/index.ts';

/** A request as a channel hands it over: parsed, and with the origin that the browser reported. */
export interface Confirmation {
  origin: string;
  request: TinguinRequest;
  via: ReceiptClaims['via'];
  signal: AbortSignal;
  /** For a sealed request, the site key from which the secure channel's key was derived. */
  sessionKey?: KeyRef | undefined;
}

/** How a request ended. It ends exactly once. */
export type Ending<Value = FilledForm> =
  { type: 'signed'; value: Value } | { type: 'unsigned'; error: unknown };
