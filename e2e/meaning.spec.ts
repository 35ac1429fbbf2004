import { expect, test } from './support/reader.ts';

const span = (style, text) => `<span style="${style}">${text}</span>`;
const sheet = (css, html) => `<style>${css}</style>${html}`;
const spans = (...texts) => texts.map((text) => `<span>${text}</span>`).join('');
const row = (style, ...texts) => `<div style="${style}">${spans(...texts)}</div>`;
const items = (...texts) => texts.map((text) => `<li>${text}</li>`).join('');
const STRIKE = '{ text-decoration: line-through }';
const PLAIN = '{ text-decoration: none }';

const KINDS = {
  'struck text': [
    [`Fee: ${span('text-decoration:line-through', 900)} 700 EUR`, 'Fee: ⟦struck 900⟧ 700 EUR'],
    [
      span('TEXT-DECORATION: red underline LINE-THROUGH', '9<b>0</b><sup>1</sup>'),
      '⟦struck 90⟦sup 1⟧⟧',
    ],
    [
      span('text-decoration:line-through', `a ${span('text-decoration:none', 'b')}`),
      '⟦struck a b⟧',
    ],
    [
      span('text-decoration:line-through', `a ${span('display:inline-block', 'b')}`),
      '⟦struck a⟧ b',
    ],
    ['<s style="text-decoration:none">900</s>', '900'],
    ['<del style="text-decoration:none">900</del>', '⟦struck 900⟧'],
    [sheet(`s, del ${STRIKE}`, '<s>1</s> <del>2</del>'), '⟦struck 1⟧ ⟦struck 2⟧'],
    [sheet(`tr ${STRIKE}`, '<table><tr><td>a<td>1</table>'), '⟦struck a⟧\t⟦struck 1⟧'],
    [sheet(`font, x-y ${STRIKE}`, '<font>a</font> b <x-y>c</x-y>'), '⟦struck a⟧ b ⟦struck c⟧'],
  ],
  'the cascade': [
    [sheet(`#a ${STRIKE} .b.c ${PLAIN}`, '<p id=a class="b c">1'), '⟦struck 1⟧'],
    [sheet(`.b ${STRIKE} .c ${PLAIN}`, '<p class="c b">1'), '1'],
    [sheet(`p ${STRIKE}`, '<p style="text-decoration:none">1'), '1'],
    [
      sheet('p { text-decoration: line-through !important }', '<p style="text-decoration:none">1'),
      '⟦struck 1⟧',
    ],
    [sheet(`p ${STRIKE} :where(#a) ${PLAIN}`, '<p id=a>1'), '⟦struck 1⟧'],
    [sheet(`p ${STRIKE} @layer a { #a ${PLAIN} }`, '<p id=a>1'), '⟦struck 1⟧'],
    [
      sheet(`@layer b, a; @layer a { p ${STRIKE} } @layer b { #a ${PLAIN} }`, '<p id=a>1'),
      '⟦struck 1⟧',
    ],
    [sheet(`div { & > .a ${STRIKE} }`, '<div><p class=a>1</div><p class=a>2'), '⟦struck 1⟧\n2'],
    [
      sheet(`@supports (display: flex) { p ${STRIKE} } @supports (no: no) { p ${PLAIN} }`, '<p>1'),
      '⟦struck 1⟧',
    ],
    [sheet(`@media (min-width: 1px) { p ${STRIKE} } p:hover ${STRIKE}`, '<p>1'), '1'],
    [`<style media=print>p ${STRIKE}</style><p>1`, '1'],
    [
      sheet(':root { --a: var(--b, line-through) } p { text-decoration: var(--a) red }', '<p>1'),
      '⟦struck 1⟧',
    ],
    [sheet('p { --a: var(--a); text-decoration: var(--a, line-through) }', '<p>1'), '⟦struck 1⟧'],
    [
      sheet(
        `.md\\:old, .\\31 0, .\\[\\&\\>p\\] > p ${STRIKE}`,
        '<p class=md:old>1<p class=10>2<p>3',
      ),
      '⟦struck 1⟧\n⟦struck 2⟧\n3',
    ],
    [
      sheet(`p:nth-child(2), p:has(i) ${STRIKE}`, '<div><p>1<p>2<p><i>3</div>'),
      '1\n⟦struck 2⟧\n⟦struck 3⟧',
    ],
    [
      sheet(`p { broken; color: } ::-moz-nothing {} [data-a="x,y"] ${STRIKE}`, '<p data-a="x,y">1'),
      '⟦struck 1⟧',
    ],
  ],
  'raised and lowered text': [
    [`EUR 500${span('vertical-align:super', 1)}`, 'EUR 500⟦sup 1⟧'],
    [`H${span('vertical-align:sub', 2)}O`, 'H⟦sub 2⟧O'],
    [`5${span('vertical-align:4px', 1)} 5${span('vertical-align:-30%', 2)}`, '5⟦sup 1⟧ 5⟦sub 2⟧'],
    [
      `5${span('position:relative;top:-.5em', 1)} 5${span('position:relative;top:1px', 2)}`,
      '5⟦sup 1⟧ 52',
    ],
    [`19${span('font-size:50%;vertical-align:top', 99)}`, '19⟦sup 99⟧'],
    [`19${span('font-size:50%', 99)} a${span('font-size:50%', 'b')}`, '19 99 ab'],
    [`5${span('font-variant-position:super', 1)}`, '5⟦sup 1⟧'],
    [
      sheet('sup { vertical-align: baseline; position: relative; top: -.5em }', '5<sup>1</sup>'),
      '5⟦sup 1⟧',
    ],
    [`5<sup>${span('vertical-align:super', 1)}</sup>`, '5⟦sup 1⟧'],
    ['<table><tr><td style="vertical-align:super">5</table>', '5'],
  ],
  'text that is set apart': [
    [row('display:flex', 'Chair', 2, '50.00'), 'Chair\t2\t50.00'],
    [row('display:flex', 'a', 1) + row('display:flex', 'b', 2), 'a\t1\nb\t2'],
    [row('display:flex;flex-direction:column', 1, 2), '1\n2'],
    [row('display:flex;flex-direction:row-reverse', 1, 2), '2\t1'],
    [`<p style="display:flex">${span('order:1', 1)}2<b>3</b>`, '2\t3\t1'],
    [`a ${span('display:inline-flex', spans(1, 2))} b`, 'a 1 2 b'],
    [row('display:grid;grid-template-columns:repeat(2, 1fr)', 'a', 1, 'b', 2), 'a\t1\nb\t2'],
    [row('display:grid', 1, 2), '1\n2'],
    [sheet('span { display: table-cell }', `<div>${spans(1, 2)}</div>`), '1\t2'],
    [`1${span('display:block', 2)}3`, '1\n2\n3'],
    [`Chair${span('float:right', 50)}`, 'Chair\n50'],
    [`1${span('position:absolute;right:0', 2)}`, '1\n2'],
    [`${span('float:left', 'T')}erms`, 'Terms'],
    [sheet('span { display: inline-block; width: 5em }', spans(1, 2)), '1 2'],
    [sheet('span { display: inline-block }', spans('a', 'b', 1, 2)), 'ab1 2'],
    [
      sheet('div { display: inline-block }', '<div>Qty<br>2</div><div>50<br>EUR</div>'),
      'Qty\n2\n50\nEUR',
    ],
    [span('font-size:10pt', 15) + span('font-size:10pt', '00'), '1500'],
    [
      `<table><tr><td>Chair<td><td>${row('display:flex', '$', 50)}<td>${span('float:left', '$')}7</table>`,
      'Chair\t\t$ 50\t$ 7',
    ],
    [row('display:none', 'Chair', 2, '50.00'), 'Chair 2 50.00'],
    [
      `<div style="display:grid;grid-template-columns:1fr 1fr">${spans('a', 1)}<b hidden>x</b>${spans('b', 2)}</div>`,
      'a\t1\nb\t2\nx',
    ],
    [`${span('float:left;width:2em', 'a')}Rent`, 'a\nRent'],
    [`1${span('margin-left:1em', 2)}3${span('padding-right:1px', 4)}5`, '1 2345'],
    [`(${span('padding:0 6px', 'a')}), b`, '(a), b'],
    [`10${span('display:none', 0)} or 10${span('font-size:0', 0)}`, '10 0 or 10 0'],
    [sheet('div { display: inline }', '<div>1</div><div>2</div>'), '12'],
    [span('white-space:pre-line', '1\n2'), '1\n2'],
  ],
  'the numbers of lists': [
    [
      sheet(
        'summary { display: list-item }',
        '<ol><li>a<details><summary>b</summary></details><li>c</ol>',
      ),
      '1. a\nb\n2. c',
    ],
    ['<ol reversed><li>a<li hidden>b<li>c</ol>', '2. a\n• b\n1. c'],
    [`<ol style="list-style:upper-roman">${items('x', 'y')}</ol>`, 'I. x\nII. y'],
    [`<ul style="list-style-type:decimal-leading-zero">${items('x')}</ul>`, '01. x'],
    [`<ol type=a style="list-style-type:lower-greek">${items('x')}</ol>`, 'α. x'],
    [`<ol style="list-style:none">${items('x', 'y')}</ol>`, 'x\ny'],
    [`<ul style="list-style-type:'– '">${items('x')}</ul>`, '– x'],
    [`<ol style="list-style-type:hebrew" start=15>${items('x')}</ol>`, 'טו. x'],
    [`<ol style="list-style-type:no-such-style">${items('x')}</ol>`, '1. x'],
    ['<ol><li>x<li hidden>y<li>z</ol>', '1. x\n• y\n2. z'],
    ['<ol><li>x<li style="display:block">y<li>z</ol>', '1. x\ny\n2. z'],
    [sheet('p { display: list-item; list-style: decimal }', '<div><p>x<p>y</div>'), '1. x\n2. y'],
    [
      sheet(
        'li::marker { content: "(" counter(list-item, lower-alpha) ")" }',
        `<ol start=2>${items('x')}</ol>`,
      ),
      '(b) x',
    ],
    [
      sheet(
        '@counter-style p { system: extends lower-roman; prefix: "("; suffix: ") " } ol { list-style: p }',
        `<ol>${items('x', 'y')}</ol>`,
      ),
      '(i) x\n(ii) y',
    ],
    [
      `<ol>${['', 'ql-indent-1', 'ql-indent-1', ''].map((name) => `<li data-list="ordered" class="${name}">x`).join('')}</ol>`,
      '1. x\na. x\nb. x\n2. x',
    ],
  ],
  'generated words': [
    [sheet('b::before { content: "-" }', '<div hidden><b>50</b></div>'), '-50'],
    [
      sheet('p::before { content: "4"; position: relative; left: -2em }', '<p>30 days'),
      '4 30 days',
    ],
    [sheet('p { counter-reset: c calc(5 - 1) } p::before { content: counter(c) }', '<p>'), '4'],
    [
      sheet('li { list-style: none } li::before { content: "\\f00d " " " }', '<ul><li>a</ul>'),
      '⟦icon not shown⟧ a',
    ],
    [
      sheet(
        'ol { counter-reset: c; list-style: none } li { counter-increment: c } li::before { content: counters(c, ".") " " }',
        `<ol><li>x<ol>${items('y', '<p>z</p>')}</ol><li>w</ol>`,
      ),
      '1 x\n1.1 y\n1.2 z\n2 w',
    ],
    [
      sheet(
        'h2 { counter-increment: h } h2:before { content: "§ " counter(h) " " }',
        '<h2>A</h2><h2>B</h2>',
      ),
      '§ 1 A\n§ 2 B',
    ],
    [
      sheet(
        'b::before { content: "\\2212" } b::after { content: " " attr(data-unit) }',
        `<b data-unit='E"UR'>5</b>`,
      ),
      '−5 E"UR',
    ],
    [sheet('p::after { content: var(--unit) }', `<p style="--unit: ' EUR'">5`), '5 EUR'],
    [sheet('p::after { content: "."; display: block; visibility: hidden }', '<p>5'), '5'],
    [sheet('q { quotes: "«" "»" }', '<q>a</q>'), '«a»'],
    ['<q>a <q>b</q></q>', '“a ‘b’”'],
    [
      sheet('i::before { content: "\\f00c" }', '<i></i> a <i aria-hidden=true></i>'),
      '⟦icon not shown⟧ a',
    ],
    [sheet('p::before { content: "⟦yes⟧<b>" }', '<p>'), '⟦U+27E6⟧yes⟦U+27E7⟧<b>'],
    [
      `${span('text-transform:uppercase', '5 mW')} ${span('text-transform:capitalize', 'a<b>b</b> c')}`,
      '5 MW Ab C',
    ],
  ],
  'tick boxes': [
    [
      '<ul><li data-list="checked">Photos</li><li data-list="unchecked">Marketing</li></ul>',
      '⟦ticked⟧ Photos\n⟦unticked⟧ Marketing',
    ],
    [
      '<li data-list="checked">Photos</li><li data-list="unchecked">Marketing</li>',
      '⟦ticked⟧ Photos\n⟦unticked⟧ Marketing',
    ],
    [`${span('font-family:Wingdings', 'þ')} I agree`, '⟦ticked⟧ I agree'],
    [
      '<font face="Wingdings">\uf0a8</font>No <font face=Symbol>\uf0b3 5 m</font>',
      '⟦unticked⟧ No ≥ 5 μ',
    ],
    [span('font-family:Arial,Wingdings', 'þ'), 'þ'],
    ['<ol><li><input type="checkbox" checked disabled>a</ol>', '1. ⟦ticked⟧ a'],
    [
      '<input type=radio disabled>a <span role=checkbox aria-checked=true>b</span>',
      '⟦unticked⟧ a ⟦ticked⟧ b',
    ],
    ['<span data-tg="ticked">a</span><p data-tg="styles">b', 'a\nb'],
  ],
  'what is not shown': [
    [`<svg>${'<path d="M0 0"/>'.repeat(2100)}</svg>`, '⟦image not shown⟧'],
    [
      `<div hidden>${'&zwnj;&nbsp;&#847;\n'.repeat(420)}</div>Total`,
      '⟦840 invisible characters⟧\nTotal',
    ],
    ['a\u200bb', 'a⟦U+200B⟧b'],
    ['a<svg><path d="M0 0"/></svg>b', 'a ⟦image not shown⟧ b'],
    [
      '<svg><title>Logo</title><style>a {}</style><text>1<tspan>0</tspan></text><text>5</text></svg>',
      '⟦image not shown⟧ Logo 10 5',
    ],
    ['a<svg aria-hidden=true><text>b</text></svg>', 'a b'],
    ['<img src=a.png><img src=a.png alt=Logo>', '⟦image not shown⟧ ⟦image not shown⟧ Logo'],
    ['a<img src=a.png alt=""><img src=a.png role=presentation>', 'a'],
    [
      '<img name=createElement alt="" src=a.png><img name=createTreeWalker alt=""><ol><li>a',
      '1. a',
    ],
  ],
};

for (const [kind, cases] of Object.entries(KINDS)) {
  test(`${kind}: signed as the author meant`, async ({ read }) => {
    for (const [html, shown] of cases)
      expect.soft(await read(html), html).toMatchObject({ shown, refused: [] });
  });
}

test('bold, italics and underline come through, and can be taken away', async ({ read }) => {
  const html = sheet(
    '.a { font: italic 700 1em serif }',
    `<b style="font-weight:normal">one <span class=a>two</span> ${span('text-decoration:underline', 'three')}</b>`,
  );
  expect(await read(html)).toMatchObject({ bold: ['two'], italic: ['two'], underlined: ['three'] });
});

test('what would come out wrong is refused by name', async ({ read }) => {
  for (const [html, name] of [
    [span('direction:rtl;unicode-bidi:bidi-override', 19), 'unicode-bidi: bidi-override'],
    ['<ol style="list-style:japanese-formal"><li>a</ol>', 'the list style japanese-formal'],
    ['<ul><li><input type=checkbox> a</ul>', '<input>'],
    ['<input disabled value=5>', '<input>'],
    ['<svg><script>a()</script></svg>', '<script>'],
  ]) {
    expect.soft((await read(html)).refused, html).toEqual([name]);
  }
  expect((await read(sheet('.unused { list-style: georgian }', '<ol><li>a'))).refused).toEqual([]);
});

test('past a limit, the text is shown with a note that its styles were not read', async ({
  read,
}) => {
  const rules = (count, rule) => Array.from({ length: count }, (_, i) => rule(i)).join('');
  const usual = rules(9000, (i) => `.c${i} > p:first-child { margin: ${i}px; color: red }`);
  expect((await read(sheet(`${usual} p ${STRIKE}`, '<p>1'))).shown).toBe('⟦struck 1⟧');

  for (const [css, more] of [
    [`/*${'x'.repeat(512 * 1024)}*/`, ''],
    [rules(3000, (i) => `[a${i}] { order: 1 }`), '<i></i>'.repeat(3000)],
    [
      `p { --a0: "x"; ${rules(30, (i) => `--a${i + 1}: var(--a${i}) var(--a${i});`)} } p::after { content: var(--a30) }`,
      '',
    ],
    [`i::after { content: "${'x'.repeat(5000)}" }`, '<i></i>'.repeat(3000)],
  ]) {
    expect((await read(sheet(`${css} p ${STRIKE}`, `<p>1</p>${more}`))).shown).toBe(
      '⟦styles not read⟧\n1',
    );
  }
});
