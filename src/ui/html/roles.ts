import { msg, t } from '../../protocol/language/words.ts';
import { note } from '../../protocol/text/visible-text.ts';

/**
 * The attribute that says what an element of ours stands for. A site's own is removed before
 * anything else happens, so it cannot forge one.
 */
export const ROLE = 'data-tg';

/** The notes that stand in place of something. */
const NOTES = {
  image: msg('image not shown'),
  icon: msg('icon not shown'),
  styles: msg('styles not read'),
};

export type Role =
  | keyof typeof NOTES
  | 'ticked'
  | 'unticked'
  /** A list item's number or bullet. */
  | 'marker'
  /** A table made of what CSS set side by side. */
  | 'row'
  | 'decoration'
  | `level-${number}`;

export function roleOf(element: Element): Role | undefined {
  return (element.getAttribute(ROLE) ?? undefined) as Role | undefined;
}

export function withRole(element: Element, role: Role): Element {
  element.setAttribute(ROLE, role);
  return element;
}

/** A span for `near`'s document. A note gets its words later, once a site's brackets are spelt out. */
export function spanFor(near: Element, role: Role, text: string = '?'): Element {
  const span = withRole(near.ownerDocument.createElement('span'), role);
  span.textContent = text;
  return span;
}

/**
 * A tick box in a document. The variation selector keeps phones from drawing it as a coloured
 * emoji.
 */
export function tickBox(near: Element, isTicked: boolean): Element {
  return spanFor(near, isTicked ? 'ticked' : 'unticked', isTicked ? '☑\uFE0E' : '☐');
}

/** The note that a receipt has for an element, in every language. */
export function noteFor(element: Element): string | undefined {
  const role = roleOf(element);
  if (role === 'ticked' || role === 'unticked') return note(role);
  return role && role in NOTES ? note(NOTES[role as keyof typeof NOTES]) : undefined;
}

export function presentRoles(root: Element): void {
  for (const [role, words] of Object.entries(NOTES)) {
    for (const span of root.querySelectorAll(`[${ROLE}=${role}]`))
      span.textContent = note(t(words));
  }
  for (const box of root.querySelectorAll(`[${ROLE}$=ticked]`)) {
    box.setAttribute('role', 'img');
    box.setAttribute('aria-label', roleOf(box) === 'ticked' ? t('ticked') : t('unticked'));
  }
}
