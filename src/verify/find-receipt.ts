import { TinguinError } from '../protocol/errors.ts';
import { unquote } from '../protocol/text/unquote.ts';

/** `{"` in base64url, with which a header and a payload begin. */
const JSON_START = 'eyJ';
const SIGNATURE_CHARACTERS = 86;

/**
 * Picks the receipt out of a text as people save or send it: wrapped, indented, quoted in a mail, or
 * with words around it.
 */
export function findReceipt(text: string): string {
  const found = new Set<string>();
  for (const run of unquote(text).split(/[^\w.-]+/)) {
    const parts = run.split('.');
    for (const [i, first] of parts.entries()) {
      const [payload, signature] = parts.slice(i + 1, i + 3);
      if (!first.includes(JSON_START) || !payload?.startsWith(JSON_START)) continue;
      if (signature === undefined) continue;
      const header = first.slice(first.indexOf(JSON_START));
      found.add(`${header}.${payload}.${signature.slice(0, SIGNATURE_CHARACTERS)}`);
    }
  }
  const [receipt] = found;
  if (receipt !== undefined && found.size === 1) return receipt;
  const problem =
    receipt === undefined
      ? 'There is no whole receipt in this text. One starts with eyJ and has two dots.'
      : `This text holds ${found.size} receipts. Check one at a time.`;
  throw new TinguinError('malformed-receipt', problem);
}
