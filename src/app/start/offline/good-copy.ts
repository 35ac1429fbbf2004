export function isPage({ headers }: Response): boolean {
  return Boolean(headers.get('Content-Type')?.includes('text/html'));
}

/**
 * Detects a stand-in: the app's HTML page, which some hosts send with status 200 for a missing
 * file.
 */
async function isStandIn(url: string, response: Response): Promise<boolean> {
  if (url.endsWith('.html')) return false;
  if (isPage(response)) return true;
  return /^\s*<(!doctype|html)/i.test((await response.clone().text()).slice(0, 100));
}

/** Fetches a file, and retries past the HTTP cache, which may have stored a stand-in for a year. */
export async function fetchGoodCopy(url: string): Promise<Response> {
  for (const cache of ['default', 'reload'] as const) {
    const response = await fetch(url, { cache });
    if (response.ok && !(await isStandIn(url, response))) return response;
  }
  throw new Error(`The host lacks ${url}.`);
}

/** Replaces a file in every version's offline copy. With no response, it only deletes the file. */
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
