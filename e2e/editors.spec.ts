import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { drawnWords, signedWords } from './support/drawn-words.ts';
import { expect, test } from './support/reader.ts';

const saved = (editor) => readFileSync(`e2e/fixtures/editors/${editor}.html`, 'utf8');

const sample = (one, two) => `Hire of the hall
The fee is ⟦struck 900⟧ 700 EUR⟦sup 1⟧, due on arrival.
1. Keys
${one}. Front door
${two}. Cellar
2. Cleaning
• Chairs
• Folding
⟦ticked⟧ Photos
⟦unticked⟧ Marketing`;
const TABLE = '\nRoom\tNights\tPrice\nGarden\t2\t180.00';

const EDITORS = {
  'quill-1': sample('a', 'b'),
  'quill-2': sample('a', 'b') + TABLE,
  'quill-2-semantic': sample(1, 2) + TABLE,
  tinymce: sample('a', 'b') + TABLE,
  'ckeditor-5': sample('a', 'b') + TABLE,
  tiptap: sample(1, 2) + TABLE,
  marked: sample(1, 2) + TABLE,
  word: sample('a', 'b') + TABLE,
  'google-docs': sample('a', 'b') + TABLE,
};

test("each editor's document is signed as its author saw it", async ({ read }) => {
  for (const [editor, text] of Object.entries(EDITORS)) {
    const { shown, refused, bold, italic, underlined } = await read(saved(editor));
    const spaced = (words) => words.replace(/[ \u00a0]+/g, ' ');
    expect.soft(spaced(shown), editor).toBe(text);
    expect
      .soft(
        [refused, bold, italic, underlined].map((found) => spaced(found.join())),
        editor,
      )
      .toEqual(['', '700 EUR', 'due', 'on arrival']);
  }
});

test('their words are the ones that Chromium draws', async ({ read, page }) => {
  await page.route('**', (route) => route.abort());
  // Quill's lists need its own stylesheet, and Word's signs need fonts that only Windows has.
  for (const editor of Object.keys(EDITORS).filter((name) => !/^(quill-\d|word)$/.test(name))) {
    const isWord = (word) => !/^(•|⟦?(un)?(ticked|checked))$/.test(word);
    const [drawn, { shown }] = [await drawnWords(page, saved(editor)), await read(saved(editor))];
    expect.soft(signedWords(shown).filter(isWord), editor).toEqual(drawn.filter(isWord));
  }
});

const one = (...choices) => fc.constantFrom(...choices);

/** Whatever sets text apart also leaves room, since the comparison reads words from positions. */
const declaration = one(
  ...['display: block', 'display: inline', 'display: inline-block; margin: 0 9px !important'],
  ...[
    'display: flex; gap: 9px',
    'display: flex; gap: 9px; flex-direction: column',
    'display: grid; gap: 9px; grid-template-columns: auto auto',
  ],
  ...['margin-left: 9px', 'padding: 0 9px', 'margin-top: 0'],
  ...[
    'text-decoration: line-through',
    'text-decoration: none',
    'text-decoration: var(--line, underline)',
    '--line: line-through',
  ],
  ...['font-weight: bold', 'font-weight: 400', 'font-style: italic', 'font-style: normal'],
  ...['text-transform: uppercase', 'text-transform: none'],
  ...[
    'list-style-type: upper-roman',
    'list-style-type: none',
    'list-style-type: lower-alpha',
    'list-style-type: inherit',
  ],
  ...[
    'counter-reset: c',
    'counter-reset: c 4',
    'counter-increment: c',
    'counter-increment: c 2',
    'counter-set: c 7',
  ],
);
const content = one(
  '"x"',
  '"y "',
  'counter(c) " "',
  'counters(c, ".")',
  'counter(c, upper-alpha)',
  'attr(class)',
  'none',
);
const selector = one(
  '.a',
  '.b',
  'span',
  'p',
  'li',
  'ol',
  'div .a',
  '.b > span',
  '.a.b',
  'li:nth-child(2)',
  '.a + *',
  'div :not(.a)',
);
const rule = fc.oneof(
  fc
    .tuple(selector, declaration, one('', '', ' !important'))
    .map(([on, style, rank]) => `${on} { ${style}${style.includes('!') ? '' : rank} }`),
  fc
    .tuple(selector, one('before', 'after'), content)
    .map(([on, part, text]) => `${on}::${part} { content: ${text} }`),
);

const attributes = fc
  .tuple(one('', 'a', 'b', 'a b'), fc.option(declaration, { nil: '', freq: 2 }))
  .map(([names, style]) => `class="${names}" style="${style}"`);
const element = (name, inside) =>
  fc
    .tuple(name, attributes, fc.array(inside, { minLength: 1, maxLength: 3 }))
    .map(([tag, more, parts]) => `<${tag} ${more}>${parts.join('')}</${tag}>`);
const word = element(one('span', 'span', 'b', 's'), one('WORD')).chain((html) =>
  one(html, `${html} `),
);
const phrase = fc.oneof(word, element(one('span', 'i'), word));
const paragraph = element(one('p', 'div'), phrase);
const list = (inside) => element(one('ol'), element(one('li'), inside));
const block = fc.oneof(
  paragraph,
  list(fc.oneof(phrase, list(phrase))),
  element(one('div'), paragraph),
);

/** By word: what Chromium's own cascade says of it. */
function looksOfWords() {
  const isStruck = (element) => {
    const { textDecorationLine, display } = getComputedStyle(element);
    if (textDecorationLine.includes('line-through')) return true;
    return (
      !display.startsWith('inline-') && element !== document.body && isStruck(element.parentElement)
    );
  };
  const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  const looks = { struck: [], bold: [], italic: [] };
  while (walker.nextNode()) {
    const { data, parentElement } = walker.currentNode;
    const { fontWeight, fontStyle } = getComputedStyle(parentElement);
    const words = data.match(/w\d+;/g) ?? [];
    if (isStruck(parentElement)) looks.struck.push(...words);
    if (fontWeight >= 600) looks.bold.push(...words);
    if (fontStyle === 'italic') looks.italic.push(...words);
  }
  return looks;
}

test('for any mix of HTML and CSS, the words that are signed are the ones that Chromium draws @slow', async ({
  read,
  page,
}) => {
  await page.setViewportSize({ width: 20_000, height: 100 });
  const sheet = fc.array(rule, { minLength: 2, maxLength: 8 });
  const property = fc.asyncProperty(
    sheet,
    fc.array(block, { minLength: 1, maxLength: 3 }),
    async (rules, blocks) => {
      let count = 0;
      const body = blocks.join('').replaceAll('WORD', () => `w${count++};`);
      const html = `<!doctype html><style>ol { padding: 0 } li { list-style-position: inside } ${rules.join('\n')}</style><body>${body}`;
      const [drawn, signed] = await Promise.all([drawnWords(page, html), read(html)]);
      expect(signedWords(signed.shown)).toEqual(drawn);
      for (const [look, words] of Object.entries(await page.evaluate(looksOfWords))) {
        expect([...new Set(signed[look].join().toLowerCase().match(/w\d+;/g))], look).toEqual(
          words,
        );
      }
    },
  );
  await fc.assert(property, {
    seed: 17,
    numRuns: 120,
  });
});
