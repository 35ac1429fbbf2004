import { urlOf } from '../../protocol/origin.ts';
import { hasRightToLeftText, visibleLine } from '../../protocol/text/visible-text.ts';
import type { Changes } from './changes.ts';
import { revealCharacters } from './characters.ts';
import { AUTO, dropIdleDirections, releaseAutoDirections } from './directions.ts';
import { RENAMED } from './elements.ts';
import { presentImages } from './images.ts';
import { presentItem } from './lists.ts';
import { rename } from './rename.ts';
import { presentRoles } from './roles.ts';
import { presentTable } from './tables.ts';

/** Writes the target after the link's text. Only a web or mail address can be followed. */
function presentLink(link: Element, baseUrl: string | undefined, isMixed: boolean): void {
  const href = link.getAttribute('href') ?? '';
  link.removeAttribute('href');
  if (href === '' || href.startsWith('#')) return;
  const url = urlOf(href, baseUrl);
  const target = link.ownerDocument.createElement('span');
  target.className = 'tg-target';
  // `dir` makes a bidi isolate, and many of those in a paragraph are slow to lay out. So it is set
  // only where there is right-to-left text.
  if (isMixed || hasRightToLeftText(href)) target.dir = 'ltr';
  target.textContent = `⟦link ${visibleLine(url?.href ?? href)}⟧`;
  link.after(' ', target);
  if (url && /^(https?|mailto):$/.test(url.protocol) && link.textContent.trim() !== '') {
    link.setAttribute('href', url.href);
    link.setAttribute('target', '_blank');
    link.setAttribute('rel', 'noopener noreferrer');
  }
}

/**
 * Turns the sanitiser's output into what the person reads. Whatever is added is real text, so that
 * the screen and a receipt say the same. It works in the parser's own document, which loads nothing.
 */
export function present(
  page: HTMLElement,
  baseUrl: string | undefined,
  changes: Changes,
): HTMLElement {
  const body = page.querySelector('body') ?? page.ownerDocument.createElement('body');
  const root = rename(body, 'div') as HTMLElement;
  if (!root.dir) {
    root.dir = page.dir || 'ltr';
    root.toggleAttribute(AUTO, !page.dir || page.hasAttribute(AUTO));
  }
  if (!root.lang && page.lang) root.lang = page.lang;
  const all = (selector: string): Element[] => [...root.querySelectorAll(selector)];

  for (const element of all([...RENAMED.keys()].join())) {
    rename(element, RENAMED.get(element.localName) ?? 'span');
  }
  for (const element of all('[src]:not(img), [href]:not(a)')) {
    element.removeAttribute('src');
    element.removeAttribute('href');
  }
  const rightToLeft = hasRightToLeftText(root.textContent);
  dropIdleDirections(root);
  revealCharacters(root, rightToLeft, changes);
  presentImages(all('img'), changes);
  presentRoles(root);
  for (const link of all('a')) presentLink(link, baseUrl, rightToLeft);
  changes.add('link', all('.tg-target').length);
  for (const item of all('li')) presentItem(item);
  for (const table of all('table')) presentTable(table as HTMLTableElement);
  releaseAutoDirections(root);
  return root;
}
