// TINGUIN's own titles and labels are English in the models, where programs compare them, and are
// translated as they are drawn. A site's or a program's words are never looked up.
import { msg, t } from '../protocol/language/words.ts';
import { isBuiltIn } from '../tinguin/built-in.ts';
import type { MenuItem } from '../tinguin/menu.ts';
import type { TinguinSession } from '../tinguin/session.ts';
import type { Dialog, Side } from '../tinguin/windows/dialog.ts';
import type { InternalWindow } from '../tinguin/windows/internal-window.ts';

const DEFAULT_LABELS: string[] = [msg('OK'), msg('Cancel')];
const APPROVAL_LABELS: string[] = [msg('Approve'), msg('Decline')];

export function labelOf(dialog: Dialog, side: Side): string {
  const { left, right = '' } = dialog.store.getState().labels;
  const [label, other] = side === 'left' ? [left, right] : [right, left];
  const own = dialog.kind === 'Approval' ? APPROVAL_LABELS : DEFAULT_LABELS;
  return own.includes(label) && !dialog.lang && t(label) !== other ? t(label) : label;
}

export function titleOf({ kind, title }: InternalWindow): string {
  return kind === 'Panel' || kind === 'Approval' ? t(title) : title;
}

export function nameOf(session: TinguinSession): string {
  return isBuiltIn(session) || session.store.getState().isForRequest
    ? t(session.name)
    : session.name;
}

export function menuTitleOf({ title, isOwn }: MenuItem): string {
  return isOwn ? t(title) : title;
}
