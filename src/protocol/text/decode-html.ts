import { decodeText } from './decode-text.ts';

/** HTML asks that a `meta` charset stand within this many bytes. */
const META_BYTES = 1024;
const CHARSET = /charset\s*=\s*["']?\s*([\w.:-]+)/i;

function metaCharset(bytes: Uint8Array): string | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, META_BYTES));
  const metas = start.replace(/<!--.*?-->/gs, '').match(/<meta\s[^>]*>/gi);
  // Bytes in which a `meta` can be read as ASCII are not UTF-16, whatever it says.
  return CHARSET.exec(metas?.join('') ?? '')?.[1]?.replace(/^utf-16.*/i, 'utf-8');
}

/** Reads a page in the encoding that its `Content-Type`, or else the page itself, names. */
export function decodeHtml(bytes: Uint8Array, contentType: string = ''): string {
  return decodeText(bytes, CHARSET.exec(contentType)?.[1] ?? metaCharset(bytes));
}
