import { abortError } from '../protocol/abort.ts';
import { messageOf, TinguinError } from '../protocol/errors.ts';
import {
  isHandshake,
  POPUP_FRAGMENT,
  PROTOCOL_VERSION,
  type Address,
  type Handshake,
  type PageMessage,
  type WindowMessage,
} from '../protocol/messages.ts';

const POLL_MS = 200;
const LOAD_TIMEOUT_MS = 30_000;

/** This page's connection to one TINGUIN window. */
export interface Connection {
  readonly popup: Window;
  /** Sends `body` once it has resolved. Settles exactly once. */
  call(address: Address, body: unknown, signal?: AbortSignal, relay?: Relay): Promise<unknown>;
}

/** The page's part in a sealed request. */
export interface Relay {
  /** Posts a body to the site's server, and resolves with the response's. */
  post(body: string, isWindowGone: boolean): Promise<string>;
  /**
   * Reads the result from the server's last response. Throws unless the server reported success.
   */
  read(response: string | null): unknown;
}

interface PendingCall {
  resolve(value: unknown): void;
  reject(error: TinguinError): void;
  /** Whether it is a request that has the window to itself. */
  isAlone: boolean;
  relay: Relay | undefined;
  /** Once a signed answer is on its way to the server, only the server can say how the call ends. */
  byServer?: () => Promise<unknown>;
}

const connections = new Map<string, Connection>();

/** The page's promise of a request has failed, or its value is not JSON. */
export function notMade(cause: unknown): TinguinError {
  const message = `The request could not be made: ${messageOf(cause)}`;
  return new TinguinError('invalid-request', message, { cause });
}

export function parseUrl(url: string | URL): URL {
  try {
    return new URL(url);
  } catch {
    throw new TinguinError('invalid-request', `TINGUIN's address is not a URL: ${String(url)}`);
  }
}

/**
 * Returns this page's connection to the TINGUIN at `url`, and opens the popup if there is none. It
 * is synchronous, because browsers allow a popup only during a click.
 */
export function connect(url: URL, width: number): Connection {
  const known = connections.get(url.origin);
  if (known && !known.popup.closed) {
    known.popup.focus();
    return known;
  }
  const left = screenX + (outerWidth - width) / 2;
  const features = `popup,width=${width},height=680,left=${left},top=${screenY + 60}`;
  const popup = open(new URL(POPUP_FRAGMENT, url), '_blank', features);
  if (!popup) {
    throw new TinguinError(
      'popup-blocked',
      'The browser blocked the TINGUIN window. Ask inside a click handler, before any await.',
    );
  }
  const connection = attach(popup, url.origin);
  connections.set(url.origin, connection);
  return connection;
}

function attach(popup: Window, origin: string): Connection {
  // The port keeps what is sent until the window has loaded and takes its other end.
  const { port1: port, port2 } = new MessageChannel();
  const send = (message: PageMessage): void => port.postMessage(message);
  const pending = new Map<number, PendingCall>();
  const opened = Date.now();
  let lastId = 0;
  let connected = false;
  let wasOver = false;

  function end(error: TinguinError): void {
    if (connections.get(origin) === connection) connections.delete(origin);
    clearInterval(poll);
    removeEventListener('message', shakeHands);
    removeEventListener('pagehide', close);
    if (!connected) popup.close();
    send({ type: 'bye' });
    port.close();
    for (const id of pending.keys()) fail(id, error);
  }

  function fail(id: number, error: TinguinError): void {
    const call = pending.get(id);
    pending.delete(id);
    if (call?.byServer) call.resolve(call.byServer());
    else call?.reject(error);
  }

  function close(): void {
    end(new TinguinError('closed', 'The TINGUIN window was closed.'));
  }

  function shakeHands({ source, origin: from, data }: MessageEvent): void {
    if (connected || source !== popup || from !== origin || !isHandshake(data, 'ready')) return;
    connected = true;
    const answer: Handshake = { tinguin: PROTOCOL_VERSION, type: 'connect', confirms: true };
    popup.postMessage(answer, origin, [port2]);
  }

  function watch(): void {
    const isOver = popup.closed || (!connected && Date.now() - opened > LOAD_TIMEOUT_MS);
    // Wait for one more poll before giving up, so that a message that is already queued is handled
    // first.
    if (!wasOver || !isOver) wasOver = isOver;
    else if (connected) close();
    else {
      const advice = popup.closed
        ? 'If this page sends Cross-Origin-Opener-Policy: same-origin, send ' +
          'same-origin-allow-popups instead, or confirm by redirect.'
        : `Check that it is served at ${origin}.`;
      end(new TinguinError('disconnected', `TINGUIN did not answer. ${advice}`));
    }
  }

  function call(
    address: Address,
    body: unknown,
    signal?: AbortSignal,
    relay?: Relay,
  ): Promise<unknown> {
    const isAlone = address.session === undefined && address.verb !== 'open';
    if (isAlone && [...pending.values()].some((other) => other.isAlone)) {
      send({ type: 'again' });
      throw new TinguinError('busy', 'A request is already open in the TINGUIN window.');
    }
    const id = ++lastId;
    function abort(this: AbortSignal): void {
      if (!pending.has(id) || pending.get(id)?.byServer) return;
      send({ type: 'cancel', id });
      fail(id, abortError(this));
    }
    return new Promise((resolve, reject) => {
      pending.set(id, { resolve, reject, isAlone, relay });
      if (signal?.aborted) reject(abortError(signal));
      signal?.addEventListener('abort', abort);
      Promise.resolve(body)
        .then((value) => {
          if (!pending.has(id) || signal?.aborted) return;
          send({ type: 'call', id, ...address, body: JSON.stringify(value ?? null) });
        })
        .catch((cause: unknown) => reject(notMade(cause)));
    }).finally(() => {
      pending.delete(id);
      signal?.removeEventListener('abort', abort);
      // Close a moment later, so that a call that follows at once can reuse the window. The browser
      // would block a new popup.
      setTimeout(() => {
        if (pending.size === 0) close();
      });
    });
  }

  port.onmessage = ({ data }: MessageEvent<WindowMessage>) => {
    if (data.type === 'bye') {
      close();
      return;
    }
    const { id } = data;
    const call = pending.get(id);
    if (!call) return;
    if (data.type === 'error') fail(id, new TinguinError(data.code, data.message));
    else if (data.type === 'result') {
      pending.delete(id);
      send({ type: 'taken', call: id });
      call.resolve(data.value);
    } else if (call.relay) {
      const { relay } = call;
      const answer = relay.post(data.body, popup.closed).catch(() => null);
      if (data.isLast) call.byServer = async () => relay.read(await answer);
      void answer.then((body) => send({ type: 'relayed', id, body }));
    }
  };
  const poll = setInterval(watch, POLL_MS);
  addEventListener('message', shakeHands);
  addEventListener('pagehide', close);
  const connection: Connection = { popup, call };
  return connection;
}
