import { codePoint } from 'dingbat-to-unicode';
import type { Changes } from '../changes.ts';
import type { Style } from '../css/style.ts';
import { tickBox } from '../roles.ts';

/** Fonts that draw a sign where the text has a letter. */
const SYMBOL_FONT = /^\s*["']?(symbol|webdings|wingdings(?: [23])?)["']?\s*(,|$)/i;

const TICKED = [0x1f5f9, 0x1f5f7, 0x1f5f5, 0x2611, 0x2612, 0x2bbd, 0x2327];
const UNTICKED = [0x1f78e, 0x1f78f, 0x1f790, 0x2610, 0x2751, 0x2752, 0x25a1, 0x2b1c];

/** The characters that Windows-1252 has at 0x80 to 0x9F. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ';

/** Word writes a symbol as its byte, or as that byte above U+F000. */
function byteOf(character: string): number {
  const code = character.codePointAt(0) ?? 0;
  if (WINDOWS_1252.includes(character)) return 0x80 + WINDOWS_1252.indexOf(character);
  return code >> 8 === 0xf0 ? code & 0xff : code;
}

export function textsOf(element: Element): Text[] {
  return [...element.childNodes].filter((node): node is Text => node.nodeType === Node.TEXT_NODE);
}

/** Puts the signs that a symbol font would draw in place of an element's own letters. */
export function spellSymbols(element: Element, style: Style, changes: Changes): boolean {
  const font = SYMBOL_FONT.exec(style.get('font-family'))?.[1];
  if (font === undefined) return false;
  for (const node of textsOf(element)) {
    let signs = '';
    for (const character of node.data) {
      const sign = /\s/.test(character) ? undefined : codePoint(font, byteOf(character));
      if (sign && sign.string !== character) changes.add('symbol');
      if (sign && [...TICKED, ...UNTICKED].includes(sign.codePoint)) {
        node.before(signs, tickBox(element, TICKED.includes(sign.codePoint)));
        signs = '';
      } else signs += sign?.string ?? character;
    }
    node.data = signs;
  }
  return true;
}
