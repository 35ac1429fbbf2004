// @vitest-environment jsdom
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RENAMED, SHOWN } from './elements.ts';
import { sanitise, sanitiseWhole } from './sanitise.ts';
import { shownText } from './shown-text.ts';

const textOf = (html) => sanitise(html).root.textContent.replace(/\s+/g, ' ').trim();

test.each([
  ['<p style="display:none" hidden>hidden</p>', 'hidden'],
  ['<details><summary>More </summary>folded</details>', 'More folded'],
  ['<title>t</title><font color=white>white</font>', 'white'],
  ['<img src="https://tracker.example/a.png" alt="Logo">', '⟦image not shown⟧ Logo'],
  ['<a href="https://b.example/">a.example</a>', 'a.example ⟦link https://b.example/⟧'],
  ['<ol start=3 type=a><li>x <li value=9>y</ol>', 'c. x i. y'],
  ['<html is=a><body is=b><p is=c>custom', 'custom'],
  ['<bdo dir=rtl>24</bdo> \u202e24', '24 ⟦U+202E⟧24'],
  ['<p>1 &lt;b&gt; <!-- note --> 2</p>', '1 <b> 2'],
])('%s reads as %s', (html, text) => {
  expect(textOf(html)).toBe(text);
});

test('what cannot be shown is removed and named', () => {
  const { root, changes } = sanitise('a<script>x()</script><math><mi>s</mi></math><input>b');
  expect([root.textContent, ...changes.refused]).toEqual(['ab', '<input>', '<math>', '<script>']);
});

test('only a web or mail address can be followed', () => {
  const { root } = sanitise(
    '<a href="javascript:x()">a</a><a href="b.html">b</a>',
    'https://x.example/',
  );
  expect([...root.querySelectorAll('[href]')].map(({ href }) => href)).toEqual([
    'https://x.example/b.html',
  ]);
});

test('nesting ends at 128, however deep it goes', () => {
  expect(textOf(`${'<div>'.repeat(128)}deep`)).toBe('deep');
  for (const depth of [129, 300_000]) {
    expect(() => sanitise(`${'<div>'.repeat(depth)}deep`)).toThrow(/limit of 128/);
  }
});

test('any soup of tags leaves only allowed elements and attributes, and every word', async () => {
  const name = fc.constantFrom(...SHOWN, ...RENAMED.keys(), 'font', 'x-y', 'noscript', 'label');
  const attribute = fc.constantFrom(
    ...['', 'style="opacity:0"', 'class=tg-mark', 'id=app', 'hidden', 'onclick=x()', 'name=body'],
    ...['color=red', 'background=x.png', 'src=x.png', 'href=javascript:x()', 'dir=rtl', 'is=x'],
  );
  const piece = fc.oneof(
    fc.tuple(name, attribute).map(([tag, more]) => `<${tag} ${more}>`),
    name.map((tag) => `</${tag}>`),
  );
  const property = fc.asyncProperty(
    fc.array(piece, { maxLength: 30, size: 'max' }),
    async (pieces) => {
      const { root } = sanitise(pieces.map((tag, i) => `${tag} word${i}; `).join(''));
      for (const element of root.querySelectorAll('*')) {
        expect(SHOWN).toContain(element.localName);
        for (const { name, value } of element.attributes) {
          expect(`${name}=${value}`).toMatch(
            /^(dir=|data-column=|data-tg=|role=presentation|class=tg-(?!mark$))/,
          );
        }
      }
      expect(root.querySelector('img')).toBeNull();
      const words = (text) => text.match(/word\d+;/g) ?? [];
      expect(words(root.textContent).sort()).toEqual(pieces.map((_, i) => `word${i};`).sort());
      expect(words(await shownText(root))).toEqual(words(root.textContent));
    },
  );
  await fc.assert(property, { seed: 5, numRuns: 500 });
});

test.each([
  ['42<sup>50</sup> H<sub>2</sub>O', '42⟦sup 50⟧ H⟦sub 2⟧O'],
  ['<s>100 </s>50 <del>a</del><ins>b</ins>', '⟦struck 100⟧ 50 ⟦struck a⟧⟦inserted b⟧'],
  [
    '<h1>One</h1>two<br>three <b>four</b>\n five<div></div><p>six',
    'One\ntwo\nthree four five\nsix',
  ],
  [
    '<table><tr><td>1<td>2<td>3<tr><td><td>\t5<tr><td><p>7</p><td><td><p>9</table>x',
    '1\t2\t3\n\t5\n7\t\t9\nx',
  ],
  ['<table><tfoot><tr><td>last<tbody><tr><td>first</table>', 'first\nlast'],
  [
    '<ol start=7><li><p>Seven<ul><li>dot</ul><li></li><li>Nine</ol>',
    '7. Seven\n• dot\n8. \n9. Nine',
  ],
  [
    '<table><tr><td rowspan=2>a<td>b<td>c<tr><td>d<td>e<tr><td colspan=2>Total<td>50</table>',
    'a\tb\tc\n\td\te\nTotal\t\t50',
  ],
  ['<p dir=rtl>א <bdi>1</bdi><bdi>9</bdi> 1\u200f9 <b>4</b>2', 'א 1 9 1⟦U+200F⟧9 42'],
  ['1<s> 2</s><sup></sup>', '1 ⟦struck 2⟧'],
  ['<pre>a  b\n\tc</pre>', 'a  b\n    c'],
  ['⟦sup 50⟧', '⟦U+27E6⟧sup 50⟦U+27E7⟧'],
])('%j is signed as %j', async (html, shown) => {
  expect(await shownText(sanitise(html).root)).toBe(shown);
});

test.each(['script', 'iframe', 'input', 'video', 'textarea', 'form', 'math'])(
  'a text for signature is refused for <%s>',
  (name) => {
    expect(() => sanitiseWhole(`<p>Terms <${name}></${name}>`, 'html')).toThrow(
      `html holds <${name}>`,
    );
  },
);

test('a cell never spans over one from the row above', () => {
  const { root } = sanitise('<table><tr><td>a<td rowspan=2>b<tr><td colspan=2>c</table>');
  expect([...root.querySelectorAll('td')].map(({ colSpan }) => colSpan)).toEqual([1, 1, 1]);
});

test('right-to-left applies only where there is such a letter', () => {
  const { root } = sanitise('<p dir=rtl><bdi>Al</bdi> pays <bdi>Bo</bdi><p dir=rtl>שלום');
  expect([...root.querySelectorAll('p')].map(({ dir }) => dir)).toEqual(['', 'rtl']);
});

test('a direction that follows the text is kept, and words about one stay as they are', () => {
  const { root } = sanitise(
    `<p title='>' DIR="auto">a<bdi>b</bdi><bdi dir=rtl>ש</bdi><img alt="<b dir=auto>"><xmp><bdi></xmp>`,
  );
  expect([root, ...root.querySelectorAll('[dir]')].map(({ dir }) => dir)).toEqual([
    'auto',
    'auto',
    'auto',
    'rtl',
  ]);
  expect(root.textContent).toMatch(/<b dir=auto> <bdi>$/);
});

test('tags that a cell ends do not count as nesting', () => {
  const { root } = sanitise(`<table>${'<tr><td><font>a<td><font>b<td><font>c</td>'.repeat(700)}`);
  expect(root.querySelectorAll('td')).toHaveLength(2100);
});
