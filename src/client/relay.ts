import { TinguinError } from '../protocol/errors.ts';
import type { SealedEnding } from '../protocol/messages.ts';
import { parseOrUndefined } from '../protocol/text/json.ts';
import type { Relay } from './connection.ts';

/**
 * Reads how the request ended from a server's response. It is null while the request is open, and
 * undefined if the server does not report endings to the page.
 */
function endingIn(response: string | null): SealedEnding | null | undefined {
  return (parseOrUndefined(response ?? '') as { ending?: SealedEnding | null } | null | undefined)
    ?.ending;
}

/** Carries a sealed request's messages to the site's server. */
export function relayTo(endpoint: string | URL, more: Record<string, string> | undefined): Relay {
  const headers = { 'Content-Type': 'application/json', ...more };
  let serverTells = false;
  return {
    async post(body, isWindowGone) {
      // With the window gone, only the server can tell this page the outcome. If it does not report
      // outcomes, post nothing, or it could accept an answer without the page knowing.
      if (isWindowGone && !serverTells) return '';
      const response = await (await fetch(endpoint, { method: 'POST', headers, body })).text();
      serverTells = endingIn(response) !== undefined;
      return response;
    },
    read(response) {
      const ending = endingIn(response);
      if (!ending)
        throw new TinguinError(
          'closed',
          "The person signed, but the site's server did not confirm it.",
        );
      if ('refusal' in ending)
        throw new TinguinError('not-allowed', `The site's server says: ${ending.refusal}`);
      return ending.result;
    },
  };
}
