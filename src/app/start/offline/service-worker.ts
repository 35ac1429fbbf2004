// Keeps a copy of the app, so that it opens offline and an open window never loses its code.
// A new version never skips its wait, so the old copy stays until the last old window has closed.

import { REDIRECT_FRAGMENT } from '../../../protocol/redirect.ts';
import { fetchGoodCopy, isPage, replaceKept } from './good-copy.ts';
import { type ParkingMessage } from './parked-page.ts';

/** The build fills these in. */
declare const VERSION: string;
declare const FILES: string[];
declare const ENTRY: string;

/** The parts of a service worker's scope used here. The project compiles with window types only. */
interface Lasting extends Event {
  waitUntil(work: Promise<unknown>): void;
}
interface Fetching extends Lasting {
  request: Request;
  respondWith(response: Promise<Response>): void;
}
const scope = self as unknown as {
  clients: { claim(): Promise<void> };
  addEventListener(type: 'install' | 'activate', listener: (event: Lasting) => void): void;
  addEventListener(
    type: 'message',
    listener: (event: Lasting & MessageEvent<ParkingMessage>) => void,
  ): void;
  addEventListener(type: 'fetch', listener: (event: Fetching) => void): void;
};

const PREFIX = 'tinguin-';
const PAGE = new URL('./', location.href).pathname;
const PATIENCE_MS = 4000;
/** The kept page is served at once only if the host had the same one this recently. */
const TRUST_MS = 24 * 3_600_000;
const CHECKED = `${PAGE}checked-at`;
const CHECK_AFTER_MS = 700;
const PARKING_MS = 30_000;

const pause = (ms: number): Promise<undefined> => new Promise((resolve) => setTimeout(resolve, ms));

/**
 * If the host still serves this version, stores its page again, since the headers may have changed,
 * and records the time of the check.
 */
async function noteCheck(page: Response): Promise<void> {
  const cache = await caches.open(PREFIX + VERSION);
  if (page.ok && (await page.clone().text()).includes(ENTRY)) {
    // A browser refuses to navigate to a response that remembers a redirect.
    await cache.put(PAGE, new Response(page.body, page));
    await cache.put(CHECKED, new Response(String(Date.now())));
  } else if (page.status < 500) await cache.delete(CHECKED);
}

async function keepCopy(): Promise<void> {
  const page = await fetch(PAGE, { cache: 'no-cache' });
  if (!(await page.clone().text()).includes(ENTRY))
    throw new Error('The host is between two versions.');
  const cache = await caches.open(PREFIX + VERSION);
  await Promise.all(FILES.map(async (file) => cache.put(file, await fetchGoodCopy(file))));
  await noteCheck(page);
}

async function dropOlderCopies(): Promise<void> {
  const names = (await caches.keys()).filter((name) => name.startsWith(PREFIX));
  await Promise.all(
    names.slice(0, Math.max(0, names.indexOf(PREFIX + VERSION))).map((name) => caches.delete(name)),
  );
  await scope.clients.claim();
}

/**
 * Serves the cached page if it was checked recently, and checks it again in the background.
 * Otherwise, and on a reload, serves the host's page, or the cached one if the host fails.
 */
async function page(event: Fetching): Promise<Response> {
  const { request } = event;
  const cacheName = PREFIX + VERSION;
  const [kept, checked] = await Promise.all(
    [PAGE, CHECKED].map((url) => caches.match(url, { cacheName, ignoreVary: true })),
  );
  const age = Date.now() - Number(await checked?.text());
  const isReload = request.cache === 'no-cache' || request.cache === 'reload';
  const isTrusted = kept && age >= 0 && age < TRUST_MS && !isReload;

  // The background check is delayed, so that it does not slow the window's first paint.
  const fresh = isTrusted
    ? pause(CHECK_AFTER_MS).then(() => fetch(PAGE, { cache: 'no-cache' }))
    : fetch(request);
  event.waitUntil(fresh.then((response) => noteCheck(response.clone())).catch(() => undefined));
  if (isTrusted) return kept;
  const response = await Promise.race([fresh, pause(PATIENCE_MS)]).catch(() => undefined);
  return response && response.status < 500 ? response : (kept ?? fresh);
}

/** An asset's name holds its hash, so any version's copy is right. A stand-in that was kept is replaced. */
async function asset({ url }: Request): Promise<Response> {
  const kept = await caches.match(url, { ignoreVary: true });
  if (kept && (url.endsWith('.html') || !isPage(kept))) return kept;
  const fresh = await fetchGoodCopy(url);
  if (kept) await replaceKept(url, fresh);
  return fresh;
}

const parked = new Map<string, [page: object, port: MessagePort]>();

scope.addEventListener('message', (event) => {
  const {
    data,
    ports: [port, reply],
  } = event;
  if (data.type === 'park' && port) {
    parked.set(data.ticket, [data.page, port]);
    reply?.postMessage(null);
    event.waitUntil(pause(PARKING_MS).then(() => parked.delete(data.ticket)));
  } else {
    const found = parked.get(data.ticket);
    parked.delete(data.ticket);
    if (found) port?.postMessage(found[0], [found[1]]);
  }
});
scope.addEventListener('install', (event) => event.waitUntil(keepCopy()));
scope.addEventListener('activate', (event) => event.waitUntil(dropOlderCopies()));
scope.addEventListener('fetch', (event) => {
  const { request } = event;
  const { origin, pathname, hash } = new URL(request.url);
  // Firefox gives no referrer to a page that a service worker has answered, and a redirect needs it.
  if (hash.startsWith(REDIRECT_FRAGMENT)) return;
  if (origin !== location.origin || request.method !== 'GET') return;
  if (request.mode === 'navigate' && [PAGE, `${PAGE}index.html`].includes(pathname))
    event.respondWith(page(event));
  else if (pathname.startsWith(`${PAGE}assets/`)) event.respondWith(asset(request));
  else if (FILES.includes(pathname.slice(PAGE.length)))
    event.respondWith(fetch(request).catch(() => asset(request)));
});
