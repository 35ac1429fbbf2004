import { anySignal } from '../../protocol/abort.ts';
import { problem } from '../../protocol/language/problems.ts';
import { t } from '../../protocol/language/words.ts';
import { ProgressBar } from '../../tinguin/windows/progress-bar.ts';
import { passwordProblem } from '../../vault/unlocking/index.ts';
import type { App } from '../context/app.ts';

/**
 * The text that the person inserted: `value` without the prefix and suffix it shares with
 * `prefill`.
 */
function inserted(prefill: string, value: string): string {
  const shared = Math.min(prefill.length, value.length);
  let start = 0;
  while (start < shared && prefill[start] === value[start]) start++;
  let end = 0;
  while (start + end < shared && prefill.at(-1 - end) === value.at(-1 - end)) end++;
  return value.slice(start, value.length - end);
}

/**
 * The texts in a field to compare with the vault's password. An untouched field gives none, or a
 * site could test guesses by prefilling them. An edited field also gives the typed part alone, or a
 * prefilled character would hide the password from the check.
 */
export function typedParts(prefill: string, value: string): string[] {
  if (value === prefill) return [];
  const parts = [value, inserted(prefill, value)];
  if (value.endsWith(prefill)) parts.push(value.slice(0, value.length - prefill.length));
  return [...new Set(parts.flatMap((part) => [part, part.trim()]))];
}

async function holdsPassword(
  { vault }: App,
  texts: string[],
  signal: AbortSignal,
  progress?: ProgressBar,
): Promise<boolean> {
  for (const text of texts) {
    if (await vault.isPassword(text, signal)) return true;
    progress?.incNumberOfActions();
  }
  return false;
}

/**
 * Checks with a progress bar, because each text costs one Argon2id run. A fast check exists only
 * after the password itself has unlocked the vault.
 */
async function holdsPasswordSlowly(
  app: App,
  texts: string[],
  signal: AbortSignal,
): Promise<boolean> {
  const prompt = app.manager.newPrompt(undefined);
  const progress = new ProgressBar(t('Checking what you typed'));
  progress.setActionText(t('Your password must not go to the site'));
  progress.setNumberOfActions(texts.length);
  const cancelled = progress.enableCancel();
  prompt.addWindow(progress);
  try {
    return await holdsPassword(app, texts, anySignal(signal, cancelled), progress);
  } catch (error) {
    throw cancelled.aborted
      ? problem('declined', 'You cancelled the check, so nothing was sent.')
      : error;
  } finally {
    app.manager.endSession(prompt);
  }
}

/** Keeps the vault's password from a site. The error is for the person: the site hears nothing of it. */
export async function refuseVaultPassword(
  app: App,
  typed: readonly string[],
  signal: AbortSignal,
): Promise<void> {
  const texts = [...new Set(typed)].filter((text) => !passwordProblem(text));
  if (texts.length === 0) return;
  const check = (await app.vault.isPasswordSlow()) ? holdsPasswordSlowly : holdsPassword;
  if (!(await check(app, texts, signal))) return;
  throw problem(
    'invalid-argument',
    'You typed your TINGUIN password into a field of this site. No site may have it, so nothing was sent. Take it out to go on.',
  );
}
