import { TinguinError } from './errors.ts';

const LOOPBACK = /^((.+\.)?localhost|127(\.\d+){3}|\[::1\])$/;

/** HTTPS, or HTTP on loopback. An opaque origin, which a browser reports as `null`, is neither. */
export function isTrustworthyOrigin(origin: string): boolean {
  try {
    const { protocol, hostname } = new URL(origin);
    return protocol === 'https:' || (protocol === 'http:' && LOOPBACK.test(hostname));
  } catch {
    return false;
  }
}

/** @throws `not-allowed` */
export function checkSiteOrigin(origin: string): void {
  if (isTrustworthyOrigin(origin)) return;
  throw new TinguinError('not-allowed', `TINGUIN answers only HTTPS sites, not ${origin}.`);
}
