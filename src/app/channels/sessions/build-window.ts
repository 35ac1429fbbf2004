import { invalidField } from '../../../protocol/schema.ts';
import { visibleLine } from '../../../protocol/text/visible-text.ts';
import { walkViews } from '../../../protocol/views.ts';
import type { WindowSpec } from '../../../protocol/windows.ts';
import { Dialog } from '../../../tinguin/windows/dialog.ts';
import { FreeDialog } from '../../../tinguin/windows/free-dialog.ts';
import { ConfirmHTML, YesNoHTML } from '../../../tinguin/windows/html-dialogs.ts';
import { HTMLDoc } from '../../../tinguin/windows/html-doc.ts';
import type { Geometry, InternalWindow } from '../../../tinguin/windows/internal-window.ts';
import { ProgressBar } from '../../../tinguin/windows/progress-bar.ts';
import { sanitise } from '../../../ui/html/sanitise.ts';
import { buildForm } from '../../prompts/site-form.ts';

export interface BuiltWindow {
  window: InternalWindow;
  /** A FreeDialog's views, with what was typed into them. */
  form?: ReturnType<typeof buildForm>;
}

/** Refuses HTML that is over a limit now, while the site's call can still be told. */
export function checkHtml(spec: WindowSpec): void {
  const parts = spec.type === 'FreeDialog' ? walkViews(spec.views).map(([view]) => view) : [spec];
  for (const part of parts) if ('html' in part) sanitise(part.html);
}

/**
 * Builds a site's window, with default colours and with invisible characters spelt out. Call
 * `refresh` afterwards.
 */
export function buildWindow(spec: WindowSpec, kept?: BuiltWindow['form']): BuiltWindow {
  const { x, y, width, height } = spec.bounds ?? {};
  const geometry: Geometry = [x, y, width, height];
  const [left = 'OK', right] = ('buttons' in spec && spec.buttons?.map(visibleLine)) || [];
  if (left === right) throw invalidField('buttons', 'must be two labels that differ');

  switch (spec.type) {
    case 'HTMLDoc':
      return { window: new HTMLDoc('', ...geometry) };
    case 'ProgressBar':
      return { window: new ProgressBar('', x, y) };
    case 'ConfirmHTML':
      return { window: new ConfirmHTML(spec.html, left, undefined, undefined, ...geometry) };
    case 'YesNoHTML':
      return { window: new YesNoHTML(spec.html, left, right, undefined, undefined, ...geometry) };
    case 'FreeDialog': {
      const form = kept ?? buildForm(spec.views);
      const window = new FreeDialog('', ...geometry);
      for (const view of form.views) window.add(view);
      window.endDialog(left, right);
      return { window, form };
    }
  }
}

/** Applies the fields that can change while a window stands. */
export function refresh(window: InternalWindow, spec: WindowSpec): void {
  if (spec.title !== undefined) window.title = visibleLine(spec.title);
  if (window instanceof Dialog && 'error' in spec) window.setError(visibleLine(spec.error ?? ''));
  if (window instanceof HTMLDoc && 'html' in spec) window.HTMLFromString(spec.html);
  if (window instanceof ProgressBar && spec.type === 'ProgressBar') {
    window.setActionText(visibleLine(spec.action ?? ''));
    window.setSubActionText(visibleLine(spec.subAction ?? ''));
    if (typeof spec.percentage === 'number') window.setProgress(spec.percentage);
    else window.setIndeterminate();
    if (spec.cancel) window.enableCancel();
  }
}
