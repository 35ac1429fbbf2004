export function isPage({ headers }: Response): boolean {
  return Boolean(headers.get('Content-Type')?.includes('text/html'));
}

/** Some hosts answer for a file that they lack with the app's page, and status 200. */
async function isStandIn(url: string, response: Response): Promise<boolean> {
  if (url.endsWith('.html')) return false;
  if (isPage(response)) return true;
  return /^\s*<(!doctype|html)/i.test((await response.clone().text()).slice(0, 100));
}

/** The browser's own cache may hold a stand-in too, under the header that keeps an asset for a year. */
export async function fetchGoodCopy(url: string): Promise<Response> {
  for (const cache of ['default', 'reload'] as const) {
    const response = await fetch(url, { cache });
    if (response.ok && !(await isStandIn(url, response))) return response;
  }
  throw new Error(`The host lacks ${url}.`);
}

/** In every version's copy. With no response, the file is only taken out. */
export async function replaceKept(url: string, response?: Response): Promise<void> {
  for (const name of await caches.keys()) {
    const cache = await caches.open(name);
    const wasKept = await cache.delete(url, { ignoreVary: true });
    if (wasKept && response) await cache.put(url, response.clone());
  }
}

/**
 * For a window in which a part did not load. It clears each stand-in out of an older service worker's
 * copy and out of the browser's cache, so that the next window works.
 */
export async function clearStandIns(): Promise<void> {
  const assets = performance
    .getEntriesByType('resource')
    .filter(({ name }) => name.includes('/assets/'));
  await Promise.allSettled(
    assets.map(async ({ name: url }) => {
      if (!(await isStandIn(url, await fetch(url)))) return;
      if ('caches' in globalThis) await replaceKept(url);
      await fetchGoodCopy(url);
    }),
  );
}
