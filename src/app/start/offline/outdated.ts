import { hasCode } from '../../../protocol/errors.ts';

const TIMEOUT_MS = 4000;

/**
 * Whether an error may be this version's fault. The window can come from the kept copy, and then be up
 * to a day older than a site's request or the vault.
 */
export async function isOutdated(error: unknown): Promise<boolean> {
  const isKept = 'serviceWorker' in navigator && navigator.serviceWorker.controller !== null;
  if (!isKept || !hasCode(error, 'invalid-request', 'newer-format')) return false;
  try {
    const response = await fetch('./', {
      cache: 'no-cache',
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    const scriptOf = (html: string): string | undefined =>
      /<script [^>]*src="(.*?)"/.exec(html)?.[1];
    const newest = response.ok ? scriptOf(await response.text()) : undefined;
    return newest !== undefined && newest !== scriptOf(document.head.innerHTML);
  } catch {
    return false;
  }
}
