import { t } from '../../protocol/language/words.ts';
import { FreeDialog } from '../../tinguin/windows/free-dialog.ts';
import type { App } from '../context/app.ts';
import { runPrompt } from './run-prompt.ts';

interface Question {
  title: string;
  /** What will follow from it. */
  text: string;
  button: string;
  signal: AbortSignal;
}

/** Does `work` if the person agrees, and rejects with `declined` if not. */
export function askFirst(
  { manager }: App,
  { title, text, button, signal }: Question,
  work: () => Promise<void>,
): Promise<void> {
  const dialog = new FreeDialog(title);
  dialog.addText(text);
  dialog.endDialog(button, t('Cancel'));
  return runPrompt(manager, { dialog, signal, doing: t('Saving…'), work });
}
