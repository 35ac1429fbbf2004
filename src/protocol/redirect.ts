import type { RequestErrorCode } from './errors.ts';

/** What the fragments start with, on the way to TINGUIN and on the way back. */
export const REDIRECT_FRAGMENT = '#redirect=';
export const RESULT_FRAGMENT = '#tinguin-result=';

export interface RedirectCall {
  tinguin: 1;
  /** Random. It comes back with the result, so that a tab takes only the answer to its own call. */
  state: string;
  returnUrl: string;
  /** The request, as JSON text. */
  body: string;
}

export type RedirectOutcome = { receipt: string } | { code: RequestErrorCode; message: string };
export type RedirectResult = { tinguin: 1; state: string } & RedirectOutcome;

/** JSON in base64url. The client has no dependency, so it does not use the one in `bytes.ts`. */
export function toFragment(message: RedirectCall | RedirectResult): string {
  const bytes = new TextEncoder().encode(JSON.stringify(message));
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  return base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

/** Undefined for a fragment that was cut or changed on its way. */
export function fromFragment(encoded: string): unknown {
  try {
    const binary = atob(encoded.replaceAll('-', '+').replaceAll('_', '/'));
    return JSON.parse(new TextDecoder().decode(Uint8Array.from(binary, (c) => c.charCodeAt(0))));
  } catch {
    return undefined;
  }
}
