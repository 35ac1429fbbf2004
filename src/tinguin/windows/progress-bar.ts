import { createStore, type StoreApi } from 'zustand/vanilla';
import { checkArgument, TinguinError } from '../../protocol/errors.ts';
import { InternalWindow } from './internal-window.ts';

export interface ProgressState {
  action: string;
  subAction: string;
  /** Undefined while no one knows how long it will take. */
  percentage: number | undefined;
  cancel: 'none' | 'offered' | 'pressed';
}

/**
 * Shows how far some work has come. Update it as often as you like: it is drawn once a frame.
 *
 * ```ts
 * const progress = new ProgressBar('Upload');
 * session.addWindow(progress, TinguinSession.AUTO_PLACE_CENTER);
 * progress.setActionText('Sending photos');
 * progress.setProgress(40);
 * ```
 */
export class ProgressBar extends InternalWindow {
  /** @internal */
  readonly kind = 'ProgressBar';
  /** @internal */
  readonly store: StoreApi<ProgressState> = createStore<ProgressState>(() => ({
    action: '',
    subAction: '',
    percentage: undefined,
    cancel: 'none',
  }));
  readonly #cancelling = new AbortController();
  #waiting: { resolve: () => void; reject: (error: TinguinError) => void }[] = [];
  #steps: { done: number; total: number } | undefined;

  constructor(title: string, xPos?: number, yPos?: number) {
    super(title, xPos, yPos, 340);
  }

  /** Sets the main line of text, which says what is being done. */
  setActionText(text: string): void {
    this.store.setState({ action: text });
  }

  /** Sets the second line of text, for a detail such as the current file. */
  setSubActionText(text: string): void {
    this.store.setState({ subAction: text });
  }

  /** Sets the progress as a percentage. A number below 0 counts as 0, and one above 100 as 100. */
  setProgress(percentage: number): void {
    checkArgument(Number.isFinite(percentage), 'Progress is a number from 0 to 100.');
    this.store.setState({ percentage: Math.min(100, Math.max(0, percentage)) });
  }

  /**
   * Sets the total number of steps, and resets the count. Call `incNumberOfActions` after each
   * step.
   */
  setNumberOfActions(number: number): void {
    checkArgument(Number.isInteger(number) && number >= 0, 'Count actions in whole numbers.');
    this.#steps = { done: 0, total: number };
    this.setProgress(number === 0 ? 100 : 0);
  }

  /**
   * Counts one more step as done. It throws `invalid-state` unless `setNumberOfActions` came first.
   */
  incNumberOfActions(): void {
    const steps = this.#steps;
    if (!steps) throw new TinguinError('invalid-state', 'Call setNumberOfActions first.');
    steps.done += 1;
    this.setProgress((100 * steps.done) / Math.max(1, steps.total));
  }

  /** Shows activity without an amount, as a new bar does. */
  setIndeterminate(): void {
    this.store.setState({ percentage: undefined });
  }

  /** Adds a Cancel button. The signal aborts when the person presses it. */
  enableCancel(): AbortSignal {
    if (!this.#cancelling.signal.aborted) this.store.setState({ cancel: 'offered' });
    return this.#cancelling.signal;
  }

  /** @internal */
  pressCancel(): void {
    this.store.setState({ cancel: 'pressed' });
    this.#cancelling.abort(new TinguinError('aborted', 'The person cancelled.'));
    for (const { resolve } of this.#waiting.splice(0)) resolve();
  }

  /** @internal Resolves once Cancel is pressed, and rejects if the window goes first. */
  cancelled(): Promise<void> {
    if (this.#cancelling.signal.aborted) return Promise.resolve();
    return new Promise((resolve, reject) => this.#waiting.push({ resolve, reject }));
  }

  /** @internal */
  override fail(reason: TinguinError): void {
    for (const { reject } of this.#waiting.splice(0)) reject(reason);
  }
}
