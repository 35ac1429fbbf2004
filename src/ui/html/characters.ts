import { hasRightToLeftText, visibleText } from '../../protocol/text/visible-text.ts';

/** With no right-to-left letter to serve, `dir="rtl"` could only swap words or digits. */
export function dropIdleDirections(root: Element): void {
  for (const element of [root, ...root.querySelectorAll('[dir]')]) {
    const isRightToLeft = element.getAttribute('dir')?.toLowerCase() === 'rtl';
    if (isRightToLeft && !hasRightToLeftText(element.textContent)) element.removeAttribute('dir');
  }
}

/** Spells out what is invisible, and parts the digits that a change of direction could swap. */
export function revealCharacters(root: Element, rightToLeft: boolean): void {
  const walker = root.ownerDocument.createTreeWalker(root, NodeFilter.SHOW_TEXT);
  let tail = '';
  let lastRun: Element | null | undefined;
  while (walker.nextNode()) {
    const node = walker.currentNode as Text;
    // Tabs go, because in a receipt a tab means the next cell.
    let text = visibleText(node.data.replace(/[\r\f]/g, ' ').replaceAll('\t', '    '), rightToLeft);
    if (rightToLeft) {
      const run = node.parentElement?.closest('bdi, [dir]');
      const isTurned = run !== lastRun || /\p{Bidi_Control}/u.test(tail + text.charAt(0));
      const goesOn =
        /\p{N}[.,]?\p{Bidi_Control}*$/u.test(tail) && /^[.,\p{Bidi_Control}]?\p{N}/u.test(text);
      if (isTurned && goesOn) text = ` ${text}`;
      if (/\p{N}/u.test(text)) lastRun = run;
      tail = (tail + text).slice(-4);
    }
    if (text !== node.data) node.data = text;
  }
}
