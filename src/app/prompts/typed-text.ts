import { TinguinError } from '../../protocol/errors.ts';
import type { Vault } from '../../vault/vault.ts';

/** What stands between the part of `prefill` that `value` begins with and the part it ends with. */
function inserted(prefill: string, value: string): string {
  const shared = Math.min(prefill.length, value.length);
  let start = 0;
  while (start < shared && prefill[start] === value[start]) start++;
  let end = 0;
  while (start + end < shared && prefill.at(-1 - end) === value.at(-1 - end)) end++;
  return value.slice(start, value.length - end);
}

/**
 * What the person may have typed into a field. An untouched one gives nothing, or a site could test
 * guesses by prefilling them. A touched one gives its parts too, or a prefilled space would hide a
 * password.
 */
export function typedParts(prefill: string, value: string): string[] {
  if (value === prefill) return [];
  const parts = [value, inserted(prefill, value)];
  if (value.endsWith(prefill)) parts.push(value.slice(0, value.length - prefill.length));
  return [...new Set(parts.flatMap((part) => [part, part.trim()]))];
}

/** Keeps the vault's password from a site. The error is for the person: the site hears nothing of it. */
export async function refuseVaultPassword(
  vault: Vault,
  typed: readonly string[],
  signal: AbortSignal,
): Promise<void> {
  for (const text of new Set(typed)) {
    if (await vault.isPassword(text, signal)) {
      throw new TinguinError(
        'invalid-argument',
        'You typed your TINGUIN password into a field of this site. No site may have it, so nothing was sent. Take it out to go on.',
      );
    }
  }
}
