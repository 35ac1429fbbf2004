import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { JSDOM, VirtualConsole } from 'jsdom';
import { verifyReceipt } from 'tinguin/verify';
import { hasNoVectors, vectorPath } from '../test-support/vectors.ts';
import { expectAccessible } from './support/axe.ts';
import { approve, button, closing, requestOf, unlock } from './support/person.ts';
import { ask, askInTurn, decode, documentOf, outcome, visit } from './support/site.ts';
import { readRecords } from './support/storage.ts';
import { expect, STYLE_REPORT, test } from './support/test.ts';

test.use({ returning: true });
test.beforeEach(({ page, site, tolerated }) => {
  tolerated.push(STYLE_REPORT);
  return visit(page, site);
});

/** The words of a page's body, by another parser. */
function wordsOf(html) {
  const { document } = new JSDOM(html, { virtualConsole: new VirtualConsole() }).window;
  for (const style of document.querySelectorAll('style')) style.remove();
  const walker = document.createTreeWalker(document.body, 4);
  const words = [];
  while (walker.nextNode()) words.push(...(walker.currentNode.data.match(/[\p{L}\p{N}]+/gu) ?? []));
  return words;
}

function firstMissing(words, text) {
  let at = 0;
  return words.find((word) => (at = text.indexOf(word, at)) < 0 || ((at += word.length), false));
}

/** Text that is cut off at the side of the request, or is too small to read. */
function unreadable(popup) {
  return requestOf(popup).evaluate((region) => {
    const { left, right } = region.querySelector('.tg-html').getBoundingClientRect();
    const walker = document.createTreeWalker(region, NodeFilter.SHOW_TEXT);
    const found = [];
    while (walker.nextNode()) {
      const node = walker.currentNode;
      const range = new Range();
      range.selectNodeContents(node);
      const box = range.getBoundingClientRect();
      const isOut = box.left < left - 6 || box.right > right + 6 || box.height < 10;
      if (isOut && /\S/.test(node.data)) found.push(node.data);
    }
    return found;
  });
}

test('real invoices and terms are shown whole and signed', async ({
  page,
  context,
  site,
  tinguin,
}) => {
  test.skip(hasNoVectors, 'TINGUIN_VECTORS is not set');
  const names = [
    'postmark-receipt',
    'sparksuite-invoice',
    'mailgun-billing',
    'cc-terms-he',
    'weasyprint-invoice',
  ];
  const requests = names.map((name) =>
    documentOf(readFileSync(vectorPath('documents', `${name}.html`), 'utf8'), name),
  );
  const fetched = [];
  context.on('request', (request) => fetched.push(request.url()));
  const popup = await askInTurn(page, requests);
  await popup.setViewportSize({ width: 360, height: 680 });

  for (const [i, request] of requests.entries()) {
    await popup.getByRole('heading', { name: request.title }).waitFor();
    const words = wordsOf(request.html);
    expect(words.length).toBeGreaterThan(30);
    expect(firstMissing(words, await requestOf(popup).innerText())).toBeUndefined();
    await expect.poll(() => unreadable(popup)).toEqual([]);
    await approve(popup);
    if (i === 0) await unlock(popup);
    const { value } = await outcome(page);
    const { claims } = await verifyReceipt(value, { request, origin: site, key: 'first-use' });
    expect(firstMissing(words, claims.shown)).toBeUndefined();
  }
  expect(fetched.filter((url) => !url.startsWith(tinguin))).toEqual([]);
});

test('wide and deep content stays in sight, and an image is signed by its hash', async ({
  page,
  context,
}) => {
  const image = await page.screenshot({ clip: { x: 0, y: 0, width: 40, height: 20 } });
  const cells = (tag) => Array.from({ length: 12 }, (_, i) => `<${tag}>Column${i}`).join('');
  const html = `<base href="https://elsewhere.test/"><link rel="stylesheet" href="/a.css"></head>
    <table><tr>${cells('th')}<tr>${cells('td')}</table>
    <table dir="rtl"><tr><td>a<td>${'W'.repeat(300)}</table><pre>${'M'.repeat(300)}</pre>
    ${'<blockquote><ul><li>'.repeat(40)}deep${'</li></ul></blockquote>'.repeat(40)}
    <ruby>a<rt>${'word '.repeat(40)}</rt></ruby>
    ${'<ol start=-2000000000><li>'.repeat(4)}SELL${'</ol>'.repeat(4)}
    <p style="display: none">hidden</p><img src="/remote.png" alt="Logo">
    <img src="data:image/png;base64,${image.toString('base64')}" alt="Stamp">`;
  const fetched = [];
  context.on('request', (request) => fetched.push(request.url()));
  const popup = await ask(page, documentOf(html));
  await expect(requestOf(popup).getByText('hidden')).toBeVisible();
  await expect(requestOf(popup).locator('img')).toHaveJSProperty('naturalWidth', 40);
  expect(await unreadable(popup)).toEqual([]);
  await expectAccessible(popup, 'A document');
  await approve(popup);
  await unlock(popup);
  const hash = createHash('sha256').update(image).digest('base64url');
  expect(decode((await outcome(page)).value).claims.shown).toContain(
    `hidden\n⟦image not shown⟧ Logo ⟦image ${hash}⟧ Stamp`,
  );
  expect(fetched.filter((url) => /a\.css|remote/.test(url))).toEqual([]);
});

test('a long document arrives in portions, and Approve waits for the last', async ({
  page,
  context,
}) => {
  await context.addInitScript(() => {
    const later = setTimeout;
    const released = new Promise((resolve) => (window.release = resolve));
    window.setTimeout = (act, ms) =>
      ms === undefined && document.querySelector('.tg-filling')
        ? void released.then(act)
        : later(act, ms);
  });
  const clauses = Array.from({ length: 3000 }, (_, i) => `Clause ${i} holds for a year and a day.`);
  const wide = `<table><tr>${'<td>Column123456'.repeat(12)}</table>`;
  const popup = await ask(
    page,
    documentOf(`<div><section><p>${clauses.join('<p>')}</section>${wide}</div>`),
  );
  const request = requestOf(popup);
  await expect(request).toContainText(clauses[0]);
  await expect(request).not.toContainText(clauses.at(-1));
  await request.evaluate(async (region) => {
    region.scrollTo(0, region.scrollHeight);
    for (let frames = 0; frames < 5; frames++) await new Promise(requestAnimationFrame);
  });
  await expect(popup.getByText('Scroll to the end first.')).toBeVisible();

  await popup.evaluate(() => release());
  await expect(request.locator('table')).toHaveAttribute('data-stacked');
  expect(await request.locator('.tg-html p').allTextContents()).toEqual(clauses);
  await approve(popup);
  await unlock(popup);
  expect(decode((await outcome(page)).value).claims.shown).toContain(clauses.join('\n'));
});

test('a document that is refused or declined signs nothing @slow', async ({ page, tinguin }) => {
  const base = documentOf('x');
  const fill = 2 ** 21 - JSON.stringify(base).length;
  const sized = (bytes) => ({ ...base, html: 'word '.repeat(2 ** 19).slice(0, bytes) });
  const popup = await askInTurn(page, [
    documentOf('<p>Pay <script>x()</script><video></video>'),
    documentOf('<style>p {}</style>'),
    documentOf('<div>'.repeat(129)),
    sized(fill + 2),
    { ...sized(fill + 1), title: 'Large' },
  ]);
  for (const [code, words] of [
    ['invalid-request', '<script> and <video>'],
    ['invalid-request', 'nothing to show'],
    ['too-large', '128'],
    ['too-large', '2 MiB'],
  ]) {
    expect(await outcome(page)).toEqual({ code, message: expect.stringContaining(words) });
  }
  await expect(popup.getByText('Scroll to the end first')).toBeVisible();
  await closing(popup, popup.locator('.tg-foot').getByText('Decline').click());
  expect(await outcome(page)).toMatchObject({ code: 'declined' });
  await page.goto(tinguin);
  await button(page, 'Enter password').waitFor();
  expect(Object.keys(await readRecords(page)).join()).not.toContain('receipt/');
});
