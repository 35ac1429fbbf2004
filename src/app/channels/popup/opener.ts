import { isHandshake, PROTOCOL_VERSION, type Handshake } from '../../../protocol/messages.ts';
import { showNotice, type App } from '../../context/app.ts';
import { ORPHANED } from '../../start/notices.ts';
import { serveSite } from './serve-site.ts';

const ANSWER_TIMEOUT_MS = 5000;

/** Takes one MessagePort from the page that opened this window, and from no other. */
export function awaitOpener(app: App): void {
  const opener = window.opener as Window | null;
  if (!opener) return showNotice(app, ORPHANED);
  const timer = setTimeout(() => showNotice(app, ORPHANED), ANSWER_TIMEOUT_MS);

  function accept({ source, origin, data, ports: [port] }: MessageEvent): void {
    if (!opener || source !== opener || !port || !isHandshake(data, 'connect')) return;
    removeEventListener('message', accept);
    clearTimeout(timer);
    // A page may navigate or close a window only while it is that window's opener.
    window.opener = null;
    serveSite(app, { origin, port, isGone: () => opener.closed });
  }
  addEventListener('message', accept);

  // The opener's origin is not known yet, and this message tells nothing.
  const ready: Handshake = { tinguin: PROTOCOL_VERSION, type: 'ready' };
  opener.postMessage(ready, '*');
}
