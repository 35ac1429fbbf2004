import type { FreeDialog } from '../../../tinguin/windows/free-dialog.ts';
import { runPrompt } from '../../prompts/run-prompt.ts';
import type { ScreenProps } from './screen-props.ts';

/** A screen's question. It stays until `work` succeeds, and ends with the screen's session. */
export function ask<T>(
  { app, session }: ScreenProps,
  dialog: FreeDialog,
  work: () => T | Promise<T>,
  doing = 'Working…',
): Promise<T> {
  return runPrompt(app.manager, {
    dialog,
    signal: session.signal,
    doing,
    work: async () => work(),
  });
}
