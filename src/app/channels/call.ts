import { hasCode, type RequestErrorCode } from '../../protocol/errors.ts';
import type { Ending } from '../confirm/confirmation.ts';

/** One thing that a site's page asks of the window. */
export interface Call {
  verb: string;
  session?: number | undefined;
  /** JSON text, not read yet. */
  body: string;
  /** Aborts when the site cancels the call, or leaves. */
  signal: AbortSignal;
  /** Aborts when the site leaves, even after the call has ended. */
  left: AbortSignal;
  /** Has the page post a body to its server, one at a time. Null if it could not. */
  relay: (body: string, isLast: boolean) => Promise<string | null>;
}

/** Whether a call asks for a signature. */
export function isRequest({ verb }: Call): boolean {
  return ['confirm', 'fill', 'seal'].includes(verb);
}

/** How a call ended. The site gets its `value`, or what `errorForSite` leaves of its `error`. */
export type CallEnding =
  | Ending<unknown>
  /** A sealed request was signed, and the site's server has accepted it. */
  | { type: 'accepted'; value: unknown }
  /** The call asked for no signature. */
  | { type: 'performed'; value: unknown }
  /** A sealed request failed before it was signed. `reason` is for the person alone. */
  | { type: 'seal-failed'; error: unknown; reason: string }
  /** A sealed request was signed, and the site's server refused it or did not answer. */
  | { type: 'not-accepted'; error: unknown; refusal: string | undefined };

/** Whether the page received a result. It is `unknown` unless the page acknowledges its results. */
export type Delivery = 'taken' | 'not-taken' | 'unknown';

const SITE_CODES: RequestErrorCode[] = [
  ...(['declined', 'closed', 'expired', 'aborted'] as const),
  ...(['invalid-request', 'too-large', 'busy', 'not-allowed'] as const),
];

/** The error as the site may see it. Errors about the vault become a plain `closed`. */
export function errorForSite(error: unknown): { code: RequestErrorCode; message: string } {
  return hasCode(error, ...SITE_CODES)
    ? { code: error.code as RequestErrorCode, message: error.message }
    : { code: 'closed', message: 'TINGUIN could not go on with this request.' };
}

/** Turns an error from a channel's own steps, such as parsing, into the call's ending. */
export function unsigned(error: unknown): { type: 'unsigned'; error: unknown } {
  return { type: 'unsigned', error };
}
