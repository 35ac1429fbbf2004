import { sha256 as sha256InPlace } from '@noble/hashes/sha2.js';
import * as base64url from 'jose/base64url';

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

/** The SHA-256 hash, in base64url. */
export async function sha256(bytes: Bytes): Promise<string> {
  // For a short text, the trip to WebCrypto's thread takes longer than the hash.
  return toBase64url(
    bytes.length < 2048 ? sha256InPlace(bytes) : await crypto.subtle.digest('SHA-256', bytes),
  );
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

export function toHex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/** With padding, as PEM has it. */
export function toBase64(bytes: Uint8Array): string {
  const text = toBase64url(bytes).replaceAll('-', '+').replaceAll('_', '/');
  return text.padEnd(Math.ceil(text.length / 4) * 4, '=');
}

/** Either alphabet, with any white space. Undefined for anything else. */
export function fromBase64(text: string): Bytes | undefined {
  const bare = text
    .replace(/[\s=]+/g, '')
    .replaceAll('+', '-')
    .replaceAll('/', '_');
  return bare.length % 4 === 1 || /[^\w-]/.test(bare) ? undefined : fromBase64url(bare);
}

/** In either letter case, with any spaces or colons. Undefined for anything else. */
export function fromHex(text: string): Bytes | undefined {
  const bare = text.replace(/[\s:]+/g, '');
  if (bare.length % 2 === 1 || /[^\da-f]/i.test(bare)) return undefined;
  return Uint8Array.from(bare.match(/../g) ?? [], (pair) => parseInt(pair, 16));
}
