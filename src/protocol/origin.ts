import { TinguinError } from './errors.ts';

const LOOPBACK = /^((.+\.)?localhost|127(\.\d+){3}|\[::1\])$/;

/** Undefined for a text that is not a URL. Safari has `URL.canParse` only from 17. */
export function urlOf(text: string, base?: string): URL | undefined {
  try {
    return new URL(text, base);
  } catch {
    return undefined;
  }
}

/** HTTPS, or HTTP on loopback. An opaque origin, which a browser reports as `null`, is neither. */
export function isTrustworthyOrigin(origin: string): boolean {
  const { protocol, hostname = '' } = urlOf(origin) ?? {};
  return protocol === 'https:' || (protocol === 'http:' && LOOPBACK.test(hostname));
}

/** @throws `not-allowed` */
export function checkSiteOrigin(origin: string): void {
  if (isTrustworthyOrigin(origin)) return;
  throw new TinguinError('not-allowed', `TINGUIN answers only HTTPS sites, not ${origin}.`);
}
