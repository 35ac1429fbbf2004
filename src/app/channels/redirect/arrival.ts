import { REDIRECT_FRAGMENT } from '../../../protocol/redirect.ts';

/** A request that came by redirect, not read yet. */
export interface Arrival {
  encoded: string;
  referrer: string;
}

/**
 * Moves a request out of the address, into the history entry. No other origin can write there, and
 * a reload finds it again.
 */
export function takeArrival(): Arrival | undefined {
  if (location.hash.startsWith(REDIRECT_FRAGMENT)) {
    const encoded = location.hash.slice(REDIRECT_FRAGMENT.length);
    const arrival: Arrival = { encoded, referrer: document.referrer };
    history.replaceState({ arrival }, '', location.pathname + location.search);
  }
  return (history.state as { arrival?: Arrival } | null)?.arrival;
}
