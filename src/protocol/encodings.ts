// These are kept out of bytes.ts so that the code that shows a payment does not load them.
import { base64, hex } from '@scure/base';
import type { Bytes } from './bytes.ts';

export function toHex(bytes: Uint8Array): string {
  return hex.encode(bytes);
}

/** With padding, as PEM has it. */
export function toBase64(bytes: Uint8Array): string {
  return base64.encode(bytes);
}

/** In either letter case, with any spaces or colons. Undefined for anything else. */
export function fromHex(text: string): Bytes | undefined {
  const bare = text.replace(/[\s:]+/g, '');
  return bare.length % 2 === 1 || /[^\da-f]/i.test(bare) ? undefined : (hex.decode(bare) as Bytes);
}
