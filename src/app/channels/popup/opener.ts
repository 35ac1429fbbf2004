import { isHandshake, PROTOCOL_VERSION, type Handshake } from '../../../protocol/messages.ts';

/** The page that opened this window. */
export interface Page {
  /** As the browser reported it. Nothing that the site says can change it. */
  origin: string;
  port: MessagePort;
  /** Whether it says when it has taken a result. The first release of the client does not. */
  confirms: boolean;
  /** A call that an older version of the window could not answer, and passed on with the port. */
  firstMessage?: unknown;
  isGone: () => boolean;
  focus: () => void;
}

/** Takes one MessagePort from the page that opened this window, and from no other. */
function awaitPage(opener: Window): Promise<Page> {
  return new Promise((resolve) => {
    function accept({ source, origin, data, ports: [port] }: MessageEvent): void {
      if (source !== opener || !port || !isHandshake(data, 'connect')) return;
      removeEventListener('message', accept);
      // A page may navigate or close a window only while it is that window's opener.
      window.opener = null;
      const confirms = (data as Handshake).confirms === true;
      resolve({ origin, port, confirms, isGone: () => opener.closed, focus: () => opener.focus() });
    }
    addEventListener('message', accept);
    // Posting to '*' is needed because the opener's origin is not known yet. The message holds no
    // secret.
    const ready: Handshake = { tinguin: PROTOCOL_VERSION, type: 'ready' };
    opener.postMessage(ready, '*');
  });
}

/** A handshake in progress. `page` resolves when the page answers. */
export interface Greeting {
  page: Promise<Page>;
  isGone: () => boolean;
}

/** Undefined for a window that has no opener. */
export function greetOpener(): Greeting | undefined {
  const opener = window.opener as Window | null;
  return opener ? { page: awaitPage(opener), isGone: () => opener.closed } : undefined;
}
