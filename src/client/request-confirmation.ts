import { throwIfAborted } from '../protocol/abort.ts';
import type { FilledForm } from '../protocol/messages.ts';
import type { TinguinRequest } from '../protocol/request.ts';
import { connect, parseUrl, type Relay } from './connection.ts';
import { relayTo } from './relay.ts';

const POPUP_WIDTH = 440;

export type RequestOrPromise = TinguinRequest | PromiseLike<TinguinRequest>;

export interface CallOptions {
  /** Withdraws the call, which then rejects with `aborted`. */
  signal?: AbortSignal;
}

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
  return connect(parseUrl(tinguinUrl), POPUP_WIDTH).call({ verb }, body, signal, relay);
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
 * second click never becomes a second payment. To replace the open request, abort it first.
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
 * Like {@link requestConfirmation}, for a form that may have secret fields. Their values are
 * returned beside the receipt, and are never part of it.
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
 * Runs a request that is encrypted between the TINGUIN window and the site's server. This page only
 * carries their messages. It resolves with what the server's `accept` returns. Once the person's
 * answer is on its way to the server, `signal` can no longer withdraw it.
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
  return ask('seal', tinguinUrl, null, options, relayTo(endpoint, options.headers));
}
