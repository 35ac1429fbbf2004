// A page gives its port only once. So that a window can reload into a newer version and still answer,
// the service worker holds the port meanwhile. Every version must understand these two messages.
import type { Greeting, Page } from '../../channels/popup/opener.ts';

export type ParkingMessage =
  /** Sent with two ports: the page's, and one on which the service worker acknowledges it. */
  | { type: 'park'; ticket: string; page: Pick<Page, 'origin' | 'confirms' | 'firstMessage'> }
  /** Sent with a port, on which the service worker returns the parked `page` and its port. */
  | { type: 'unpark'; ticket: string };

function tell(message: ParkingMessage, ports: MessagePort[]): void {
  navigator.serviceWorker.controller?.postMessage(message, ports);
}

export async function parkAndReload(
  { origin, confirms, port }: Page,
  firstMessage: unknown,
): Promise<void> {
  const ticket = crypto.randomUUID();
  const { port1, port2 } = new MessageChannel();
  tell({ type: 'park', ticket, page: { origin, confirms, firstMessage } }, [port, port2]);
  await new Promise((resolve) => (port1.onmessage = resolve));
  // No other origin can write to this history entry.
  history.replaceState({ ticket }, '');
  location.reload();
}

/** Undefined unless this window has just reloaded with a parked page. That page is no longer its opener. */
export function takeParkedPage(): Greeting | undefined {
  const { ticket } = { ...(history.state as { ticket?: string } | null) };
  if (ticket === undefined) return undefined;
  history.replaceState(null, '');
  const { port1, port2 } = new MessageChannel();
  tell({ type: 'unpark', ticket }, [port2]);
  const page = new Promise<Page>((resolve) => {
    port1.onmessage = ({ data, ports: [port] }: MessageEvent<Page>) => {
      if (port) resolve({ ...data, port, isGone: () => false, focus: () => undefined });
    };
  });
  return { page, isGone: () => true };
}
