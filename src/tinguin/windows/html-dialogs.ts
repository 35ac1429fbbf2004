import { checkArgument } from '../../protocol/errors.ts';
import { t } from '../../protocol/language/words.ts';
import { Dialog, type DialogState } from './dialog.ts';
import type { Geometry } from './internal-window.ts';

/** CSS colours. Text on them turns black or white, whichever reads better. */
type Look = [htmlBackgroundColor?: string, buttonBackgroundColor?: string, ...geometry: Geometry];

abstract class HTMLDialog extends Dialog {
  /** @internal */
  readonly html: string;
  /** @internal */
  readonly colours: { html: string | undefined; buttons: string | undefined };

  /** @internal */
  constructor(title: string, html: string, labels: DialogState['labels'], look: Look) {
    const [htmlColour, buttonColour, ...geometry] = look;
    super(title, ...geometry);
    checkArgument(typeof html === 'string', 'Pass the HTML as a string.');
    this.html = html;
    this.colours = { html: htmlColour, buttons: buttonColour };
    this.setLabels(labels);
  }

  /** Names the window. Call it before `addWindow`. */
  setTitle(title: string): this {
    this.title = title;
    return this;
  }
}

/**
 * HTML with one button.
 *
 * ```ts
 * const notice = new ConfirmHTML('<p>Your order is on its way.</p>');
 * session.addWindow(notice);
 * await notice.modally();
 * ```
 */
export class ConfirmHTML extends HTMLDialog {
  /** @internal */
  readonly kind = 'ConfirmHTML';

  constructor(html: string, buttonText: string = 'OK', ...look: Look) {
    super(t('Message'), html, { left: buttonText }, look);
  }
}

/**
 * HTML with two buttons.
 *
 * ```ts
 * const question = new YesNoHTML('<p>Order the atlas?</p>', 'Order', 'Not now');
 * session.addWindow(question);
 * const ordered = (await question.modally()) === 'Order';
 * ```
 */
export class YesNoHTML extends HTMLDialog {
  /** @internal */
  readonly kind = 'YesNoHTML';

  constructor(
    html: string,
    leftButtonText: string = 'OK',
    rightButtonText: string = 'Cancel',
    ...look: Look
  ) {
    super(t('Question'), html, { left: leftButtonText, right: rightButtonText }, look);
  }
}
