import { REDIRECT_FRAGMENT } from '../../../protocol/redirect.ts';

/** A request that came by redirect, not read yet. */
export interface Arrival {
  encoded: string;
  referrer: string;
  /** The person has left this page since, so the site has been told that the request is over. */
  isOver?: boolean;
}

/**
 * Whether the person came here by Back or Forward. A tab that the browser discarded to save memory
 * reports the same navigation type, so it is excluded.
 */
function cameByHistory(): boolean {
  const [entry] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  return entry?.type === 'back_forward' && !('wasDiscarded' in document && document.wasDiscarded);
}

function keep(arrival: Arrival): Arrival {
  history.replaceState({ arrival }, '', location.pathname + location.search);
  return arrival;
}

export function markAsOver(arrival: Arrival): Arrival {
  return keep({ ...arrival, encoded: '', isOver: true });
}

/**
 * Moves a request out of the address, into the history entry. No other origin can write there, and
 * a reload finds it again.
 */
export function takeArrival(): Arrival | undefined {
  const arrival = location.hash.startsWith(REDIRECT_FRAGMENT)
    ? keep({ encoded: location.hash.slice(REDIRECT_FRAGMENT.length), referrer: document.referrer })
    : (history.state as { arrival?: Arrival } | null)?.arrival;
  return arrival && cameByHistory() ? markAsOver(arrival) : arrival;
}
