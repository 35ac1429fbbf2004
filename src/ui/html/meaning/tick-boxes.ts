import type { Changes } from '../changes.ts';
import { ROLE, roleOf, tickBox } from '../roles.ts';
import type { Gaps } from './gaps.ts';

const BOXES = `[${ROLE}$=ticked]`;

/**
 * Whether an input is a tick box that is part of the text, and not a form field. It must be
 * disabled, or be a Tiptap task box, which is saved enabled.
 */
function isAuthors(input: HTMLInputElement): boolean {
  return (
    /^(checkbox|radio)$/.test(input.type) &&
    input.matches(':disabled, li[data-checked] > label > *')
  );
}

/** The first thing in a list item after its marker, however deep it is wrapped. */
function leadOf(marker: Element): Element | undefined {
  let node = marker.nextSibling;
  while (node) {
    if (node instanceof Element && (roleOf(node) || node.localName === 'img')) return node;
    if (node instanceof Text && node.data.trim() !== '') return undefined;
    node = node.firstChild ?? node.nextSibling;
  }
  return undefined;
}

/** A box at the start of an item takes the place of its bullet, or of the same box as a marker. */
function joinWithMarker(marker: Element): void {
  const lead = leadOf(marker);
  const hasBox = marker.querySelector(BOXES) !== null;
  // Google Docs draws its box as a picture.
  if (hasBox && lead?.matches(`${BOXES}, img[aria-roledescription=checkbox]`)) lead.remove();
  else if (lead?.matches(BOXES) && marker.textContent === '• ') marker.replaceChildren(lead, ' ');
}

/** Turns an author's check boxes into boxes that are plainly no field. */
export function keepTickBoxes(page: Element, gaps: Gaps, changes: Changes): void {
  for (const input of page.querySelectorAll('input')) {
    if (input instanceof HTMLInputElement && isAuthors(input))
      input.replaceWith(tickBox(page, input.hasAttribute('checked')));
  }
  for (const element of page.querySelectorAll('[role=checkbox][aria-checked]:not(li, input)')) {
    element.prepend(tickBox(page, element.getAttribute('aria-checked') === 'true'));
  }
  if (!page.querySelector(BOXES)) return;
  for (const marker of page.querySelectorAll(`[${ROLE}=marker]`)) joinWithMarker(marker);
  for (const box of page.querySelectorAll(BOXES)) {
    changes.add('box');
    gaps.around(box);
  }
}
