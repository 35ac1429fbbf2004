import { throwIfAborted } from '../../protocol/abort.ts';
import { hasCode, messageOf, TinguinError } from '../../protocol/errors.ts';
import { explain } from '../../protocol/language/problems.ts';
import type { SecurityMark } from '../../protocol/mark.ts';
import type { TinguinManager } from '../../tinguin/manager.ts';
import { fieldsOf } from '../../tinguin/views/view.ts';
import type { Dialog } from '../../tinguin/windows/dialog.ts';
import type { FreeDialog } from '../../tinguin/windows/free-dialog.ts';
import { ProgressBar } from '../../tinguin/windows/progress-bar.ts';

interface VaultQuestion<T> {
  dialog: FreeDialog;
  /** The security mark to show, if it differs from the one in the chrome. */
  mark?: SecurityMark | undefined;
  signal: AbortSignal | undefined;
  /** Shown while `work` runs. */
  doing: string;
  /** Acts on the dialog's answers. */
  work: () => Promise<T>;
}

/** An error in the language of the dialog that shows it. Some dialogs are always in English. */
export function explainIn({ lang }: Dialog, error: unknown): string {
  return lang === 'en' ? messageOf(error) : explain(error);
}

/** A prompt that asks for a password repeats the security mark, which a fake one could not do. */
function asksForPassword({ store }: FreeDialog): boolean {
  return fieldsOf(store.getState().views).some(({ kind }) => kind === 'PasswordField');
}

/**
 * Asks until `work` succeeds or the person cancels. A failure is shown in the dialog, which keeps
 * what was typed. The prompt takes no lock, so it cannot wait on the session that raised it.
 */
export async function runPrompt<T>(
  manager: TinguinManager,
  question: VaultQuestion<T>,
): Promise<T> {
  const { dialog, mark, signal, doing, work } = question;
  const prompt = manager.newPrompt(
    mark ?? (asksForPassword(dialog) ? manager.store.getState().vault.mark : undefined),
  );
  const progress = new ProgressBar(doing);
  progress.setActionText(doing);
  prompt.addWindow(dialog);
  try {
    while ((await dialog.answer(signal)) === 'left') {
      prompt.addWindow(progress);
      try {
        return await work();
      } catch (error) {
        throwIfAborted(signal);
        if (hasCode(error, 'vault-exists')) throw error;
        dialog.setError(explainIn(dialog, error));
        prompt.removeWindow(progress);
      }
    }
    throw new TinguinError('declined', 'The person cancelled.');
  } finally {
    manager.endSession(prompt);
  }
}
