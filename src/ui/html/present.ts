import { hasRightToLeftText, visibleLine } from '../../protocol/text/visible-text.ts';
import { dropIdleDirections, revealCharacters } from './characters.ts';
import { ATTRIBUTES, RENAMED } from './elements.ts';
import { presentImages } from './images.ts';
import { presentList } from './lists.ts';
import { presentTable } from './tables.ts';

/** Puts a new element in this one's place, with its children and allowed attributes. */
export function rename(element: Element, name: string): Element {
  const renamed = element.ownerDocument.createElement(name);
  for (const { name, value } of element.attributes) {
    if (ATTRIBUTES.includes(name)) renamed.setAttribute(name, value);
  }
  while (element.firstChild) renamed.append(element.firstChild);
  element.replaceWith(renamed);
  return renamed;
}

/** Writes the target after the link's text. Only a web or mail address can be followed. */
function presentLink(link: Element, baseUrl: string | undefined, isMixed: boolean): void {
  const href = link.getAttribute('href') ?? '';
  link.removeAttribute('href');
  if (href === '' || href.startsWith('#')) return;
  const url = URL.canParse(href, baseUrl) ? new URL(href, baseUrl) : undefined;
  const target = link.ownerDocument.createElement('span');
  target.className = 'tg-target';
  // Browsers take quadratic time over a paragraph of isolates, so plain text gets none.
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
export function present(page: HTMLElement, baseUrl: string | undefined): HTMLElement {
  const body = page.querySelector('body') ?? page.ownerDocument.createElement('body');
  const root = rename(body, 'div') as HTMLElement;
  const direction = root.dir || page.dir || 'auto';
  // Under `auto`, Chromium would walk a paragraph again for each change to it.
  if (direction === 'auto') root.removeAttribute('dir');
  else root.dir = direction;
  if (!root.lang && page.lang) root.lang = page.lang;
  const all = (selector: string): Element[] => [...root.querySelectorAll(selector)];

  for (const quote of all('q')) {
    quote.prepend('“');
    quote.append('”');
  }
  for (const element of all([...RENAMED.keys()].join())) {
    rename(element, RENAMED.get(element.localName) ?? 'span');
  }
  for (const element of all('[src]:not(img), [href]:not(a)')) {
    element.removeAttribute('src');
    element.removeAttribute('href');
  }
  const rightToLeft = hasRightToLeftText(root.textContent);
  dropIdleDirections(root);
  const isMixed = rightToLeft || root.dir === 'rtl' || all('[dir]').length > 0;
  revealCharacters(root, rightToLeft);
  presentImages(all('img'));
  for (const link of all('a')) presentLink(link, baseUrl, isMixed);
  for (const list of all('ol, ul')) presentList(list);
  for (const table of all('table')) presentTable(table as HTMLTableElement);
  if (direction === 'auto') root.dir = direction;
  return root;
}
