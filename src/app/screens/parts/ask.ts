// The questions of the specialists' screens, which are English in every language.
import { FreeDialog } from '../../../tinguin/windows/free-dialog.ts';
import type { askFirst } from '../../prompts/ask-first.ts';
import { runPrompt } from '../../prompts/run-prompt.ts';
import { english } from './English.tsx';
import type { ScreenProps } from './screen-props.ts';

export const runEnglishPrompt: typeof runPrompt = (manager, question) =>
  runPrompt(manager, { ...question, dialog: english(question.dialog) });

// not-words: only English screens use it.
export const askFirstInEnglish: typeof askFirst = ({ manager }, question, work) => {
  const { title, text, button, signal } = question;
  const dialog = new FreeDialog(title);
  dialog.addText(text);
  dialog.endDialog(button, 'Cancel');
  return runEnglishPrompt(manager, { dialog, signal, doing: 'Saving…', work });
};

// not-words: only English screens use it.
/** A screen's question. It stays until `work` succeeds, and ends with the screen's session. */
export function ask<T>(
  { app, session }: ScreenProps,
  dialog: FreeDialog,
  work: () => T | Promise<T>,
  doing = 'Working…',
): Promise<T> {
  return runEnglishPrompt(app.manager, {
    dialog,
    signal: session.signal,
    doing,
    work: async () => work(),
  });
}
