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
  return toBase64url(await crypto.subtle.digest('SHA-256', bytes));
}
