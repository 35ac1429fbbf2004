import type { FreeDialog } from '../../tinguin/windows/free-dialog.ts';
import type { ScreenProps } from '../app/screens.tsx';
import { runPrompt } from '../unlock/run-prompt.ts';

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
