import { anySignal } from '../../protocol/abort.ts';
import type { Dialog } from '../../tinguin/windows/dialog.ts';
import { explainIn } from './run-prompt.ts';

/**
 * Runs work beside an open prompt, such as the wait for a passkey, so that the person can still
 * choose another way. A failure is shown in the prompt, and the first success ends it.
 */
export class Attempts<T> {
  #running = new AbortController();
  readonly #succeeded = new AbortController();
  #outcome: { value: T } | undefined;

  constructor(private readonly dialog: Dialog) {}

  /** Starts an attempt, and aborts the previous one. */
  start(attempt: (signal: AbortSignal) => T | Promise<T>): void {
    this.stop();
    const { signal } = (this.#running = new AbortController());
    this.dialog.setError(undefined);
    new Promise<T>((resolve) => resolve(attempt(signal))).then(
      (value) => {
        this.#outcome ??= { value };
        this.#succeeded.abort();
      },
      (error: unknown) => {
        if (!signal.aborted) this.dialog.setError(explainIn(this.dialog, error));
      },
    );
  }

  stop(): void {
    this.#running.abort();
  }

  /** Resolves with what the prompt or an attempt gives first. */
  async beside(
    signal: AbortSignal | undefined,
    prompt: (signal: AbortSignal) => Promise<T>,
  ): Promise<T> {
    try {
      return await prompt(anySignal(this.#succeeded.signal, signal));
    } catch (error) {
      if (this.#outcome) return this.#outcome.value;
      throw error;
    } finally {
      this.stop();
    }
  }
}
