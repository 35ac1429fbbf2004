import { throwIfAborted } from '../protocol/abort.ts';
import { TinguinError } from '../protocol/errors.ts';
import type { TinguinRequest } from '../protocol/request.ts';
import { connect, parseUrl, type Connection } from './connection.ts';

const POPUP_WIDTH = 440;

const asking = new WeakSet<Connection>();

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
export async function requestConfirmation(
  tinguinUrl: string | URL,
  request: TinguinRequest | PromiseLike<TinguinRequest>,
  { signal }: { signal?: AbortSignal } = {},
): Promise<string> {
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
    return (await connection.call('confirm', body, signal)) as string;
  } finally {
    asking.delete(connection);
  }
}
