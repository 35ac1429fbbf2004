// Keeps a copy of the app, so that it opens offline and an open window never loses its code.
// A new version never skips its wait, so the old copy stays until the last old window has closed.

import { REDIRECT_FRAGMENT } from '../../../protocol/redirect.ts';
import { fetchGoodCopy, isStandIn, replaceKept } from './good-copy.ts';

/** The build fills these in. */
declare const VERSION: string;
declare const FILES: string[];
declare const ENTRY: string;

/** The little of a service worker's scope that is used here. The project's types are a window's. */
interface Lasting extends Event {
  waitUntil(work: Promise<unknown>): void;
}
interface Fetching extends Event {
  request: Request;
  respondWith(response: Promise<Response>): void;
}
const scope = self as unknown as {
  clients: { claim(): Promise<void> };
  addEventListener(type: 'install' | 'activate', listener: (event: Lasting) => void): void;
  addEventListener(type: 'fetch', listener: (event: Fetching) => void): void;
};

const PREFIX = 'tinguin-';
const PAGE = new URL('./', location.href).pathname;
const PATIENCE_MS = 4000;

async function keepCopy(): Promise<void> {
  const page = await fetch(PAGE, { cache: 'no-cache' });
  if (!(await page.clone().text()).includes(ENTRY))
    throw new Error('The host is between two versions.');
  const cache = await caches.open(PREFIX + VERSION);
  await Promise.all(FILES.map(async (file) => cache.put(file, await fetchGoodCopy(file))));
  await cache.put(PAGE, page);
}

async function dropOlderCopies(): Promise<void> {
  const names = (await caches.keys()).filter((name) => name.startsWith(PREFIX));
  await Promise.all(
    names.slice(0, Math.max(0, names.indexOf(PREFIX + VERSION))).map((name) => caches.delete(name)),
  );
  await scope.clients.claim();
}

/** From the host while it answers, so that each new window has the newest code and policy. */
async function page(request: Request): Promise<Response> {
  const fresh = fetch(request);
  const late = new Promise<undefined>((resolve) => setTimeout(resolve, PATIENCE_MS));
  const response = await Promise.race([fresh, late]).catch(() => undefined);
  if (response && response.status < 500) return response;
  return (await caches.match(PAGE, { cacheName: PREFIX + VERSION })) ?? fresh;
}

/** An asset's name holds its hash, so any version's copy is right. A stand-in that was kept is replaced. */
async function asset({ url }: Request): Promise<Response> {
  const kept = await caches.match(url, { ignoreVary: true });
  if (kept && !(await isStandIn(url, kept))) return kept;
  const fresh = await fetchGoodCopy(url);
  if (kept) await replaceKept(url, fresh);
  return fresh;
}

scope.addEventListener('install', (event) => event.waitUntil(keepCopy()));
scope.addEventListener('activate', (event) => event.waitUntil(dropOlderCopies()));
scope.addEventListener('fetch', (event) => {
  const { request } = event;
  const { origin, pathname, hash } = new URL(request.url);
  // Firefox gives no referrer to a page that a service worker has answered, and a redirect needs it.
  if (hash.startsWith(REDIRECT_FRAGMENT)) return;
  if (origin !== location.origin || request.method !== 'GET') return;
  if (request.mode === 'navigate' && [PAGE, `${PAGE}index.html`].includes(pathname))
    event.respondWith(page(request));
  else if (pathname.startsWith(`${PAGE}assets/`)) event.respondWith(asset(request));
  else if (FILES.includes(pathname.slice(PAGE.length)))
    event.respondWith(fetch(request).catch(() => asset(request)));
});
