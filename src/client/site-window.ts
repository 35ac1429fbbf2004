import type { Verb, WindowAnswer } from '../protocol/messages.ts';
import type { Answers } from '../protocol/views.ts';
import type { WindowSpec } from '../protocol/windows.ts';
import type { CallOptions } from './request-confirmation.ts';

/** A window in one of the site's sessions. Nothing that it answers is signed. */
export interface SiteWindow<Spec extends WindowSpec = WindowSpec> {
  readonly id: number;
  /** Replaces some fields. Updates of a ProgressBar are merged, so make as many as you like. */
  update(changes: Partial<Omit<Spec, 'type' | 'bounds'>>): Promise<void>;
  /** Resolves with the label of the button that the person presses. */
  modally(options?: CallOptions): Promise<string>;
  /** A FreeDialog's answers by field name, secret ones too, if its left button was pressed last. */
  getResult(): Answers;
}

type SessionCall = <T = void>(verb: Verb, body: unknown, options?: CallOptions) => Promise<T>;

export function siteWindow(id: number, type: WindowSpec['type'], call: SessionCall): SiteWindow {
  let answers: Answers = {};
  let unsent: object | undefined;
  let sending: Promise<void> = Promise.resolve();

  /** One message is under way at a time, and the next takes all that has changed meanwhile. */
  function merge(changes: object): Promise<void> {
    function send(): Promise<void> {
      const body = { window: id, changes: unsent };
      unsent = undefined;
      return call('progress', body);
    }
    if (!unsent) {
      sending = sending.then(send, send);
      // No one awaits each step of a bar, so a bar that is gone must not be an unhandled rejection.
      sending.catch(() => undefined);
    }
    unsent = Object.assign(unsent ?? {}, changes);
    return sending;
  }

  return {
    id,
    update: (changes) =>
      type === 'ProgressBar' ? merge(changes) : call('update', { window: id, changes }),
    async modally(options) {
      const answer = await call<WindowAnswer>('answer', { window: id }, options);
      answers = answer.answers;
      return answer.button;
    },
    getResult: () => answers,
  };
}
