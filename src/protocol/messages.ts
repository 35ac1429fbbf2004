import type { RequestErrorCode } from './errors.ts';
import type { Answers } from './views.ts';

export const PROTOCOL_VERSION = 1;

/** The fragment that tells the window to expect a page. */
export const POPUP_FRAGMENT = '#popup';

/**
 * The only two messages between the windows themselves. TINGUIN posts `ready` to its opener, which
 * answers `connect` with a MessagePort. Everything else travels over that port.
 */
export interface Handshake {
  tinguin: typeof PROTOCOL_VERSION;
  type: 'ready' | 'connect';
  /** In `connect`: the page answers each result that it takes with `taken`. */
  confirms?: true;
}

export function isHandshake(data: unknown, type: Handshake['type']): boolean {
  const message = data as Partial<Handshake> | null | undefined;
  return message?.tinguin === PROTOCOL_VERSION && message.type === type;
}

export type SessionVerb =
  'keep' | 'acquire' | 'release' | 'status' | 'add' | 'update' | 'progress' | 'answer' | 'remove';

export type Verb = 'confirm' | 'fill' | 'seal' | 'open' | SessionVerb;

/** What to do, and in which of the page's sessions. */
export interface Address {
  verb: Verb;
  session?: number;
}

/** The value of `fill`. */
export interface FilledForm {
  receipt: string;
  /** What was typed into the secret fields, by name. It is neither signed nor stored. */
  secrets: Record<string, string>;
}

/** The value of `answer`. */
export interface WindowAnswer {
  button: string;
  answers: Answers;
}

/** From the page. `body` is JSON text, so that its size is known before it is read. */
export type PageMessage =
  | ({ type: 'call'; id: number; body: string } & Address)
  | { type: 'cancel'; id: number }
  /**
   * Acknowledges a call's result. The field is not named `id`, because an older window would answer
   * such a message with an error.
   */
  | { type: 'taken'; call: number }
  /** A second request was refused as `busy`, and the window was brought forward with the first. */
  | { type: 'again' }
  /** The server's answer to a `relay`, or null if there was none. */
  | { type: 'relayed'; id: number; body: string | null }
  | { type: 'bye' };

/** From the window. Each call gets one `result` or one `error`, unless `bye` comes first. */
export type WindowMessage =
  | { type: 'result'; id: number; value: unknown }
  /** For the site's server, while a `seal` call is open. The last one holds the signed answer. */
  | { type: 'relay'; id: number; body: string; isLast?: boolean }
  | { type: 'error'; id: number; code: RequestErrorCode; message: string }
  | { type: 'bye' };

/** How a sealed request ended at the server. Its last response says so to the page, outside the encryption. */
export type SealedEnding = { result?: unknown } | { refusal: string };
