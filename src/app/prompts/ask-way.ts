import type { TinguinManager } from '../../tinguin/manager.ts';
import { Links, Ways } from '../../tinguin/views/own-views.ts';
import { FreeDialog } from '../../tinguin/windows/free-dialog.ts';
import { Attempts } from './attempts.ts';
import { runPrompt } from './run-prompt.ts';

export interface Way<T> {
  name?: string;
  label: string;
  hint?: string;
  /** Draws it as a link under the buttons. */
  isMinor?: boolean;
  /** If it fails, the question stays, and says why. */
  take: (signal: AbortSignal) => T | Promise<T>;
}

interface Question<T> {
  title: string;
  text: string;
  ways: Way<T>[];
  problem?: string | undefined;
  signal: AbortSignal | undefined;
}

/** A prompt with a button for each choice. It rejects with `declined` if the person cancels. */
export function askWay<T>(
  manager: TinguinManager,
  { title, text, ways, problem, signal }: Question<T>,
): Promise<T> {
  const dialog = new FreeDialog(title);
  const attempts = new Attempts<T>(dialog);
  const bound = ways.map((way) => ({ ...way, take: () => attempts.start(way.take) }));
  const minor = bound.filter(({ isMinor }) => isMinor);
  dialog.addText(text);
  dialog.add(new Ways(bound.filter(({ isMinor }) => !isMinor)));
  if (minor.length > 0)
    dialog.add(new Links(Object.fromEntries(minor.map(({ label, take }) => [label, take]))));
  dialog.endWithCancel();
  dialog.setError(problem);
  const { mark } = manager.store.getState().vault;
  return attempts.beside(signal, (ending) =>
    // The dialog has no left button, so `work` never runs.
    runPrompt(manager, {
      dialog,
      mark,
      signal: ending,
      doing: '',
      work: () => new Promise<T>(() => undefined),
    }),
  );
}
