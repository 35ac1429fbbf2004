import { throwIfAborted, unlessAborted } from '../../../protocol/abort.ts';
import { explain } from '../../../protocol/language/problems.ts';
import type { WindowAnswer } from '../../../protocol/messages.ts';
import { invalidField } from '../../../protocol/schema.ts';
import { parseUpdate, type WindowSpec } from '../../../protocol/windows.ts';
import type { TinguinSession } from '../../../tinguin/session.ts';
import { Dialog } from '../../../tinguin/windows/dialog.ts';
import type { InternalWindow } from '../../../tinguin/windows/internal-window.ts';
import { ProgressBar } from '../../../tinguin/windows/progress-bar.ts';
import { checkMayAskUnsealed } from '../../../vault/sites/index.ts';
import type { App } from '../../context/app.ts';
import { refuseVaultPassword } from '../../prompts/typed-text.ts';
import { buildWindow, checkHtml, refresh, type BuiltWindow } from './build-window.ts';

/**
 * Changing one of these fields replaces the dialog, so that a click meant for the old content
 * cannot answer the new.
 */
const REBUILT_BY = ['html', 'views', 'buttons'];

/** One of a site's windows, from its description to its answer. */
export class SiteWindow {
  #built: BuiltWindow;

  constructor(
    private readonly session: TinguinSession,
    private spec: WindowSpec,
  ) {
    checkHtml(spec);
    this.#built = buildWindow(spec);
    refresh(this.window, spec);
  }

  get window(): InternalWindow {
    return this.#built.window;
  }

  isRebuiltBy(changes: object): boolean {
    return this.window instanceof Dialog && REBUILT_BY.some((name) => name in changes);
  }

  specAfter(changes: object): WindowSpec {
    // An error is shown once, so a later update does not bring it back.
    const kept = Object.entries(this.spec).filter(([name]) => name !== 'error');
    return parseUpdate(Object.fromEntries(kept) as WindowSpec, changes);
  }

  /**
   * @param isUncounted The call skipped the rate limit, which only a ProgressBar's updates may do.
   */
  update(changes: object, isUncounted: boolean): void {
    const { window } = this;
    if (isUncounted && !(window instanceof ProgressBar)) {
      throw invalidField('window', 'is not a ProgressBar');
    }
    const spec = this.specAfter(changes);
    if ('html' in changes || 'views' in changes) checkHtml(spec);
    if (this.isRebuiltBy(changes)) {
      this.#built = buildWindow(spec, 'views' in changes ? undefined : this.#built.form);
    }
    this.spec = spec;
    refresh(this.window, spec);
    if (this.window !== window || 'title' in changes) {
      this.session.replaceWindow(window, this.window);
    }
  }

  async answer(app: App, signal: AbortSignal): Promise<WindowAnswer> {
    for (;;) {
      const built = this.#built;
      try {
        return await this.#answerOf(built, app, signal);
      } catch (error) {
        if (this.#built === built) throw error;
      }
    }
  }

  async #answerOf(
    { window, form }: BuiltWindow,
    app: App,
    signal: AbortSignal,
  ): Promise<WindowAnswer> {
    const { spec } = this;
    if (window instanceof ProgressBar && 'cancel' in spec && spec.cancel) {
      await unlessAborted(signal, window.cancelled());
      return { button: 'Cancel', answers: {} };
    }
    if (!(window instanceof Dialog)) throw invalidField('window', 'has no button');

    const [left = 'OK', right = 'Cancel'] = ('buttons' in spec && spec.buttons) || [];
    while ((await window.answer(signal)) === 'left') {
      if (!form) return { button: left, answers: {} };
      const { answers, secrets, typed } = form.read();
      try {
        // The site may have sealed a request since this window was added.
        if (Object.keys(secrets).length > 0)
          await checkMayAskUnsealed(app.vault, this.session.origin ?? '');
        await refuseVaultPassword(app, typed, signal);
        return { button: left, answers: { ...answers, ...secrets } };
      } catch (error) {
        throwIfAborted(signal);
        window.setError(explain(error));
      }
    }
    // What was typed into a dialog that the person cancelled stays here.
    return { button: right, answers: {} };
  }
}
