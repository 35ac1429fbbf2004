import { note, visibleText } from '../../protocol/text/visible-text.ts';
import type { Changes } from './changes.ts';

/**
 * Matches a note such as ⟦U+200B⟧. It skips the notes for a site's own ⟦ and ⟧, which are not
 * invisible characters.
 */
const CODE = /⟦U\+(?!27E[67])[\dA-F]+⟧/g;
/**
 * Matches a long run of such notes. HTML mail often pads its preview line with invisible
 * characters.
 */
const PADDING = new RegExp(String.raw`${CODE.source}(?:\s*${CODE.source}){8,}`, 'g');

const countCodes = (text: string): number => text.match(CODE)?.length ?? 0;

function shortenPadding(text: string): string {
  return text.replace(
    PADDING,
    (run) => note(`${countCodes(run)} invisible characters`) + (/\s/.test(run) ? ' ' : ''),
  );
}

/**
 * Spells out invisible characters, and puts a space between digits that a change of text direction
 * could reorder.
 */
export function revealCharacters(root: Element, rightToLeft: boolean, changes: Changes): void {
  const walker = root.ownerDocument.createTreeWalker(root, NodeFilter.SHOW_TEXT);
  let tail = '';
  let lastRun: Element | null | undefined;
  while (walker.nextNode()) {
    const node = walker.currentNode as Text;
    // Tabs go, because in a receipt a tab means the next cell.
    let text = visibleText(node.data.replace(/[\r\f]/g, ' ').replaceAll('\t', '    '), rightToLeft);
    if (text.includes('⟦')) {
      changes.add('invisible', countCodes(text));
      text = shortenPadding(text);
    }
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
