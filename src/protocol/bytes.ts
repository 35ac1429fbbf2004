import * as base64url from 'jose/base64url';
import { nodeCrypto } from './node-crypto.ts';

/** Bytes as WebCrypto takes them: not in shared memory. */
export type Bytes = Uint8Array<ArrayBuffer>;

export function utf8(text: string): Bytes {
  return new TextEncoder().encode(text);
}

export function toBase64url(bytes: Uint8Array | ArrayBuffer): string {
  return base64url.encode(new Uint8Array(bytes));
}

export function fromBase64url(text: string): Bytes {
  return base64url.decode(text) as Bytes;
}

/** The SHA-256 hash of some bytes or of a text's UTF-8, in base64url. */
export async function sha256(data: Bytes | string): Promise<string> {
  if (nodeCrypto) return nodeCrypto.createHash('sha256').update(data).digest('base64url');
  const bytes = typeof data === 'string' ? utf8(data) : data;
  return toBase64url(await crypto.subtle.digest('SHA-256', bytes));
}

export function concat(parts: readonly Uint8Array[]): Bytes {
  const joined = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

/** Decodes base64 or base64url, ignoring white space. Returns undefined for anything else. */
export function fromBase64(text: string): Bytes | undefined {
  const bare = text
    .replace(/[\s=]+/g, '')
    .replaceAll('+', '-')
    .replaceAll('/', '_');
  return bare.length % 4 === 1 || /[^\w-]/.test(bare) ? undefined : fromBase64url(bare);
}
