import type { RequestErrorCode } from './errors.ts';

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
}

export function isHandshake(data: unknown, type: Handshake['type']): boolean {
  const message = data as Partial<Handshake> | null | undefined;
  return message?.tinguin === PROTOCOL_VERSION && message.type === type;
}

export type Verb = 'confirm';

/** From the page. `body` is JSON text, so that its size is known before it is read. */
export type PageMessage =
  | { type: 'call'; id: number; verb: Verb; body: string }
  | { type: 'cancel'; id: number }
  | { type: 'bye' };

/** From the window. Each call gets one `result` or one `error`, unless `bye` comes first. */
export type WindowMessage =
  | { type: 'result'; id: number; value: unknown }
  | { type: 'error'; id: number; code: RequestErrorCode; message: string }
  | { type: 'bye' };
