import { SCRIPT_POLICIES } from '../protocol/script-url.ts';

/** No foreign code may run. These directives are the same in the header and in the page. */
const POLICY = [
  "default-src 'none'",
  // Argon2 is WebAssembly.
  "script-src 'self' 'wasm-unsafe-eval'",
  "worker-src 'self'",
  "style-src 'self'",
  "img-src 'self' data:",
  "base-uri 'none'",
  "form-action 'none'",
  "require-trusted-types-for 'script'",
  `trusted-types dompurify ${SCRIPT_POLICIES.join(' ')}`,
];

/**
 * The copy in the page, for hosts that send no header. A browser applies both policies, so this one
 * leaves `connect-src` open for the host to narrow.
 */
export const PAGE_POLICY = [...POLICY, 'connect-src *'].join('; ');

/**
 * The headers for a path of the built app. `Cross-Origin-Opener-Policy` must not be among them: it
 * would cut the window off from the site.
 *
 * @param connectTo Origins besides its own that the app may fetch from.
 */
export function headersFor(path: string, connectTo: readonly string[]): Record<string, string> {
  const connect = ["connect-src 'self'", ...connectTo].join(' ');
  const isClient = path === '/client.js';
  return {
    'Content-Security-Policy': [...POLICY, connect, "frame-ancestors 'none'"].join('; '),
    'X-Content-Type-Options': 'nosniff',
    'X-DNS-Prefetch-Control': 'off',
    'Referrer-Policy': 'no-referrer',
    'Permissions-Policy': 'camera=(), microphone=(), geolocation=(), payment=(), usb=()',
    'Origin-Agent-Cluster': '?1',
    'Cross-Origin-Resource-Policy': isClient ? 'cross-origin' : 'same-origin',
    ...(isClient && { 'Access-Control-Allow-Origin': '*' }),
    // An asset's name holds the hash of its content.
    'Cache-Control': path.startsWith('/assets/')
      ? 'public, max-age=31536000, immutable'
      : 'no-cache',
  };
}
