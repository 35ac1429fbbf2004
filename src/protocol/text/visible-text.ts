/**
 * Notes that TINGUIN adds to a site's words stand in ⟦these brackets⟧. A site's own ⟦ and ⟧ are
 * spelt out like invisible characters, so it cannot forge a note.
 */
export function note(text: string): string {
  return `⟦${text}⟧`;
}

const scripts = (...names: string[]): string =>
  `[${names.map((name) => `\\p{scx=${name}}`).join('')}]`;

/** Latin letters and common signs. Most text has nothing else, and so needs none of the patterns below. */
const PLAIN = /^[\t\n -~\u00A0-\u00AC\u00AE-\u024F\u2010-\u2027€]*$/;

/** Patterns with Unicode properties are slow to make, so each is made at its first use. */
function pattern(source: string, flags = 'u'): () => RegExp {
  let made: RegExp | undefined;
  return () => (made ??= new RegExp(source, flags));
}

const RIGHT_TO_LEFT = pattern(`(?=\\p{L})${scripts('Arab', 'Hebr', 'Syrc', 'Thaa', 'Nkoo')}`);
const JOINING = scripts(
  ...['Arab', 'Syrc', 'Nkoo', 'Mong', 'Mymr', 'Khmr', 'Sinh', 'Deva', 'Beng'],
  ...['Guru', 'Gujr', 'Orya', 'Taml', 'Telu', 'Knda', 'Mlym'],
);
const UNSPACED = scripts('Thai', 'Laoo', 'Khmr', 'Mymr');
const PICTURE = '\\p{Extended_Pictographic}';

/** Invisible characters in the places where writing needs them. */
const NEEDED = [
  `(?<=${JOINING})[\\u200C\\u200D]`,
  `(?<=${UNSPACED})\\u200B`,
  '(?<=\\p{L})\\u00AD(?=\\p{L})',
  '(?<=\\p{Ideographic}|\\p{sc=Mong})\\p{Variation_Selector}',
  `(?<=${PICTURE})[\\uFE0E\\uFE0F]`,
  '(?<=[#*\\d])\\uFE0F(?=\\u20E3)',
  `(?<=${PICTURE}[\\uFE0F\\p{Emoji_Modifier}]?)\\u200D(?=${PICTURE})`,
  // The flags of England, Scotland and Wales. Other tag characters spell text that no one sees.
  '(?<=\\u{1F3F4})\\u{E0067}\\u{E0062}[\\u{E0061}-\\u{E007A}]{3}\\u{E007F}',
].join('|');

const UNSEEN =
  '[\\p{Default_Ignorable_Code_Point}\\p{Cc}\\p{Cs}\\u2028\\u2029\\u2800\\uFFF9-\\uFFFC⟦⟧]';
const SUSPECT = pattern(`(?![\\t\\n])(?=${UNSEEN})(?:(${NEEDED})|.)`, 'gsu');
const DIRECTION_MARK = /[\u200E\u200F\u061C]/;
const ENDS_A_PART = pattern('[\\p{N}\\p{sc=Latin}][.,]?$|[\\u200E\\u200F\\u061C]$');
const STARTS_A_PART = pattern('^[.,]?[\\p{N}\\p{sc=Latin}]|^[\\u200E\\u200F\\u061C]');

/** Inside a number or a Latin word, a direction mark would turn 19 into 91. */
function isHarmlessMark(text: string, at: number): boolean {
  const [before, after] = [text.slice(Math.max(0, at - 2), at), text.slice(at + 1, at + 3)];
  return (
    DIRECTION_MARK.test(text.charAt(at)) &&
    !(ENDS_A_PART().test(before) && STARTS_A_PART().test(after))
  );
}

export function hasRightToLeftText(text: string): boolean {
  return !PLAIN.test(text) && RIGHT_TO_LEFT().test(text);
}

/**
 * Spells out bidi overrides and invisible characters, as in `⟦U+202E⟧`. Joiners, selectors and
 * direction marks stay where a script or an emoji needs them. Tabs and line feeds stay.
 */
export function visibleText(text: string, rightToLeft: boolean = hasRightToLeftText(text)): string {
  if (PLAIN.test(text)) return text;
  return text.replace(SUSPECT(), (found: string, needed: string | undefined, at: number) => {
    if (needed !== undefined || (rightToLeft && isHarmlessMark(text, at))) return found;
    return note(`U+${(found.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`);
  });
}

/** The same for a name or label, which stays on one line whatever white space it holds. */
export function visibleLine(text: string): string {
  return visibleText(text.replace(/[ \t\r\n]+/g, ' ').replace(/^ | $/g, ''));
}

/**
 * For `shown` in a receipt from anywhere. TINGUIN's notes stay, and whatever else could steer a
 * terminal or a reader is spelt out.
 */
export function escapeControls(shown: string): string {
  const rightToLeft = hasRightToLeftText(shown);
  return shown.replace(/[^⟦⟧]+/g, (part) => visibleText(part, rightToLeft));
}
