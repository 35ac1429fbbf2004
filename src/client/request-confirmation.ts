import { throwIfAborted } from '../protocol/abort.ts';
import { TinguinError } from '../protocol/errors.ts';
import type { FilledForm } from '../protocol/messages.ts';
import type { TinguinRequest } from '../protocol/request.ts';
import { connect, parseUrl, type Connection, type Relay } from './connection.ts';

const POPUP_WIDTH = 440;

export type RequestOrPromise = TinguinRequest | PromiseLike<TinguinRequest>;

export interface CallOptions {
  /** Withdraws the call, which then rejects with `aborted`. */
  signal?: AbortSignal;
}

const asking = new WeakSet<Connection>();

async function ask(
  verb: 'confirm' | 'fill' | 'seal',
  tinguinUrl: string | URL,
  request: RequestOrPromise | null,
  { signal }: CallOptions = {},
  relay?: Relay,
): Promise<unknown> {
  // If this call ends early, a request that fails later must not be an unhandled rejection.
  const body = Promise.resolve(request);
  body.catch(() => undefined);

  throwIfAborted(signal);
  const connection = connect(parseUrl(tinguinUrl), POPUP_WIDTH);
  if (asking.has(connection)) {
    throw new TinguinError('busy', 'A request is already open in the TINGUIN window.');
  }
  asking.add(connection);
  try {
    return await connection.call({ verb }, body, signal, relay);
  } finally {
    asking.delete(connection);
  }
}

/**
 * Shows a request in TINGUIN, and resolves with the receipt for the site's server to verify.
 * Call it inside a click handler, before any `await`, or the browser blocks the window. The request
 * may be a promise for that reason.
 *
 * ```ts
 * button.onclick = async () => {
 *   const request = fetch('/request').then((response) => response.json());
 *   const receipt = await requestConfirmation('https://tinguin.example', request);
 * };
 * ```
 *
 * A call made while another is open brings the window to the front and rejects with `busy`, so a
 * second click never becomes a second payment.
 *
 * @throws A `TinguinError` whose code says how the request ended.
 */
export function requestConfirmation(
  tinguinUrl: string | URL,
  request: RequestOrPromise,
  options?: CallOptions,
): Promise<string> {
  return ask('confirm', tinguinUrl, request, options) as Promise<string>;
}

/**
 * The same for a form that may have secret fields. Their values come beside the receipt, never in it.
 *
 * ```ts
 * const { receipt, secrets } = await requestForm('https://tinguin.example', request);
 * ```
 */
export function requestForm(
  tinguinUrl: string | URL,
  request: RequestOrPromise,
  options?: CallOptions,
): Promise<FilledForm> {
  return ask('fill', tinguinUrl, request, options) as Promise<FilledForm>;
}

/**
 * Lets the window and the site's server talk past this page, which only carries their messages. It
 * resolves with what the server's `accept` returns.
 *
 * ```ts
 * button.onclick = async () => console.log(await requestSealed('https://tinguin.example', '/sealed'));
 * ```
 *
 * @param endpoint Where the server's `createSealedHandler` answers. `headers` go with each POST to it.
 */
export function requestSealed(
  tinguinUrl: string | URL,
  endpoint: string | URL,
  options: CallOptions & { headers?: Record<string, string> } = {},
): Promise<unknown> {
  const headers = { 'Content-Type': 'application/json', ...options.headers };
  return ask('seal', tinguinUrl, null, options, async (body) =>
    (await fetch(endpoint, { method: 'POST', headers, body })).text(),
  );
}
