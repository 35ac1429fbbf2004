import { expect, test } from 'vitest';
import { decodeText } from './decode-text.ts';
import { visibleText } from './visible-text.ts';

test.each([
  ['a bidi override', 'pay \u202e05.24', 'pay ⟦U+202E⟧05.24'],
  ['an isolate', '\u2067x\u2069', '⟦U+2067⟧x⟦U+2069⟧'],
  ['a zero-width space', 'pay\u200bpal', 'pay⟦U+200B⟧pal'],
  ['a joiner in Latin text', 'pay\u200dpal', 'pay⟦U+200D⟧pal'],
  ['a direction mark among digits', '1\u200f2', '1⟦U+200F⟧2'],
  ['a tag character', 'ok\u{e0041}', 'ok⟦U+E0041⟧'],
  ['a terminal escape', '\u001b[2J', '⟦U+001B⟧[2J'],
  ['a forged note', '⟦link x⟧', '⟦U+27E6⟧link x⟦U+27E7⟧'],
])('%s is spelt out', (_, text, shown) => {
  expect(visibleText(text)).toBe(shown);
});

test.each([
  ['Persian', 'می\u200cخواهم'],
  ['Hebrew with a mark', 'שלום\u200f 42'],
  ['Hindi', 'क्\u200dष'],
  ['a family', '👨‍👩‍👧'],
  ['a rainbow flag', '🏳️‍🌈'],
  ['a keycap', '1️⃣'],
  ['the flag of Wales', '🏴\u{e0067}\u{e0062}\u{e0077}\u{e006c}\u{e0073}\u{e007f}'],
])('%s is left as it is', (_, text) => {
  expect(visibleText(text)).toBe(text);
});

const TEXT = 'Grüße, 5 €';
test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a mark', Buffer.from(`\ufeff${TEXT}`)],
  ['UTF-16LE', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
  ['UTF-16LE with no mark', Buffer.from(TEXT, 'utf16le')],
  ['UTF-16BE', Buffer.from(`\ufeff${TEXT}`, 'utf16le').swap16()],
])('a file in %s reads the same', (_, bytes) => {
  expect(decodeText(bytes)).toBe(TEXT);
});

test('a file that is not UTF-8 is read as Windows-1252', () => {
  expect(decodeText(Buffer.from('Grüße', 'latin1'))).toBe('Grüße');
});
