import { createStore, type StoreApi } from 'zustand/vanilla';
import { abortError } from '../../protocol/abort.ts';
import { checkArgument, TinguinError } from '../../protocol/errors.ts';

import { checkViews, type View } from '../views/view.ts';
import { InternalWindow } from './internal-window.ts';
import type { WindowHost } from './internal-window.ts';

export type Side = 'left' | 'right';

export interface DialogState {
  labels: { left: string; right?: string };
  views: readonly View[];
  /**
   * True from a press until the next `modally()`. The buttons and fields are inactive meanwhile.
   */
  answered: boolean;
  error: string | undefined;
  /** How often the left button was blocked by a field. Each time, that field gets the focus. */
  refusals: number;
}

/** A window with one or two buttons. */
export abstract class Dialog extends InternalWindow {
  /** @internal */
  readonly store: StoreApi<DialogState> = createStore<DialogState>(() => ({
    labels: { left: 'OK', right: 'Cancel' },
    views: [],
    answered: false,
    error: undefined,
    refusals: 0,
  }));
  #waiting: { resolve: (side: Side) => void; reject: (error: TinguinError) => void }[] = [];
  /** A press that came before anyone waited for it. */
  #early: Side | undefined;
  #failure: TinguinError | undefined;

  /**
   * Resolves with the label of the button that the person presses. `OK` and `Cancel` are shown in the
   * person's language, and still resolve as these words. The window stays until it is
   * removed, so a second call asks again.
   *
   * @throws `closed` if the window is removed or its session ends first.
   */
  async modally(): Promise<string> {
    const side = await this.answer();
    const { labels } = this.store.getState();
    return labels[side] ?? labels.left;
  }

  /** Shows a message above the buttons, such as why the last answer did not work. */
  setError(message: string | undefined): void {
    this.store.setState({ error: message });
  }

  /** @internal */
  answer(signal?: AbortSignal): Promise<Side> {
    if (signal?.aborted) return Promise.reject(abortError(signal));
    if (this.#failure) return Promise.reject(this.#failure);
    if (!this.session) {
      const message = 'Add the window to a session before you call modally().';
      return Promise.reject(new TinguinError('invalid-state', message));
    }
    const early = this.#early;
    this.#early = undefined;
    if (early) return Promise.resolve(early);
    return new Promise((resolve, reject) => {
      this.#waiting.push({ resolve, reject });
      signal?.addEventListener('abort', () => {
        this.#waiting = this.#waiting.filter((waiter) => waiter.reject !== reject);
        this.session?.dialogsChanged(false);
        reject(abortError(signal));
      });
      this.store.setState({ answered: false });
      this.session?.dialogsChanged(false);
    });
  }

  /** @internal */
  press(side: Side): void {
    const { answered, views, refusals } = this.store.getState();
    if (answered || this.#failure) return;
    if (side === 'left' && !checkViews(views)) {
      this.store.setState({ refusals: refusals + 1 });
      return;
    }
    this.store.setState({ answered: true, error: undefined });
    if (this.#waiting.length === 0) this.#early = side;
    for (const { resolve } of this.#waiting.splice(0)) resolve(side);
    this.session?.dialogsChanged(true);
  }

  /** @internal */
  override enter(session: WindowHost): void {
    if (this.session) return;
    super.enter(session);
    this.#failure = this.#early = undefined;
    this.store.setState({ answered: false });
  }

  /** @internal */
  override fail(reason: TinguinError): void {
    this.#failure = reason;
    for (const { reject } of this.#waiting.splice(0)) reject(reason);
    this.session?.dialogsChanged(false);
  }

  /** @internal */
  override isAwaited(): boolean {
    return this.#waiting.length > 0;
  }

  /** @internal */
  protected setLabels(labels: DialogState['labels']): void {
    checkArgument(
      Object.values(labels).every((label) => typeof label === 'string' && label.trim() !== ''),
      'Give each button a label.',
    );
    checkArgument(labels.left !== labels.right, 'The two buttons need different labels.');
    this.store.setState({ labels });
  }
}
