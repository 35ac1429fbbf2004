import { hasRightToLeftText } from '../../../protocol/text/visible-text.ts';
import type { Changes } from '../changes.ts';
import type { Style } from '../css/style.ts';
import { spanFor } from '../roles.ts';
import type { Box } from './box.ts';
import { PICTURE } from './generated.ts';
import { spellSymbols, textsOf } from './symbols.ts';

/** Only these languages have rules of their own for capitals. */
function languageOf(element: Element): string {
  return (
    /^(tr|az|lt|el)\b/i.exec(element.closest('[lang]')?.getAttribute('lang') ?? '')?.[0] ?? 'en'
  );
}

/** A text as `text-transform` draws it. `before` is the letter in front of it, if any. */
export function inCase(
  text: string,
  { element, style }: Pick<Box, 'element' | 'style'>,
  before: string = '',
): string {
  const transform = style.get('text-transform');
  if (!/case|capitalize/.test(transform)) return text;
  const language = languageOf(element);
  if (transform.includes('uppercase')) return text.toLocaleUpperCase(language);
  if (transform.includes('lowercase')) return text.toLocaleLowerCase(language);
  return text.replace(/[\p{L}\p{N}][\p{L}\p{N}\p{M}'’_]*/gu, (word, at: number) =>
    at === 0 && /[\p{L}\p{N}'’]/u.test(before)
      ? word
      : word.replace(/^./u, (first) => first.toLocaleUpperCase(language)),
  );
}

function keepsLineBreaks(style: Style): boolean {
  return /pre|break-spaces/.test(style.get('white-space') || style.get('white-space-collapse'));
}

/** Puts an element in place of each match. */
function splitAt(node: Text, pattern: RegExp, make: (found: string) => Element | string): void {
  const parts = node.data.split(pattern);
  if (parts.length === 1) return;
  for (const [i, part] of parts.entries()) node.before(i % 2 ? make(part) : part);
  node.remove();
}

/** An icon font's letters mean nothing without that font. */
export function notePictures(element: Element, changes: Changes): void {
  const isDecoration = element.closest('[aria-hidden=true]') !== null;
  for (const node of textsOf(element)) {
    splitAt(node, /([\uFFFC\p{Co}]+)/u, (found) => {
      if (isDecoration) return '';
      changes.add('image');
      return spanFor(element, found.includes(PICTURE) ? 'image' : 'icon');
    });
  }
}

/** An override draws letters in the opposite order to the one in which they are written. */
function checkOverride({ element, style }: Box, changes: Changes): void {
  if (!style.get('unicode-bidi').includes('override')) return;
  const isTurned =
    style.get('direction') === 'rtl'
      ? /[\p{N}\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}][^]*[\p{L}\p{N}]/u.test(element.textContent)
      : hasRightToLeftText(element.textContent);
  if (isTurned) changes.refused.add(`unicode-bidi: ${style.get('unicode-bidi')}`);
}

/** Makes each text's letters, line breaks and direction what its style would have drawn. */
export function keepLetters(root: Box, changes: Changes): void {
  /** The end of the text so far, to tell whether a word goes on. */
  let before = '';

  function keepText(node: Text, { element, style }: Box): void {
    const text = inCase(node.data, { element, style }, before);
    if (text !== node.data) {
      changes.add('case');
      node.data = text;
    }
    before = node.data.slice(-1) || before;
    if (
      keepsLineBreaks(style) &&
      !/^(table|t(r|head|body|foot)|[ou]l)$/.test(element.localName) &&
      !element.closest('pre')
    )
      splitAt(node, /(\n)/, () => element.ownerDocument.createElement('br'));
  }

  function keep(box: Box): void {
    const { element, style, children } = box;
    if (style.declared.has('direction'))
      element.setAttribute('dir', style.get('direction') || 'ltr');
    checkOverride(box, changes);
    const isSymbols = spellSymbols(element, style, changes);
    if (box.generated) notePictures(element, changes);
    if (box.flow !== 'inline' || element.localName === 'br') before = '';
    let next = 0;
    for (const node of [...element.childNodes]) {
      const child = children[next];
      if (node === child?.element) {
        next += 1;
        keep(child);
      } else if (node.nodeType === Node.TEXT_NODE && !isSymbols) keepText(node as Text, box);
    }
    if (box.flow !== 'inline') before = '';
  }

  keep(root);
}
