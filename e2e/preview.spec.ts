import { readFileSync } from 'node:fs';
import { expectAccessible } from './support/axe.ts';
import { approve, button, chooseFiles, field, requestOf, unlock } from './support/person.ts';
import { ask, decode, documentOf, formOf, outcome, visit } from './support/site.ts';
import { readRecords } from './support/storage.ts';
import { expect, STYLE_REPORT, test } from './support/test.ts';

test.beforeEach(({ tolerated }) => tolerated.push(STYLE_REPORT));

const region = (page, name) => page.getByRole('region', { name });
const signed = (page) => region(page, 'What is signed').locator('div');

async function openPreview(page, tinguin) {
  await page.goto(tinguin);
  await page.getByRole('button', { name: 'Preview a request' }).click();
}

async function preview(page, text) {
  await page.getByLabel('Drop or paste HTML').fill(text);
  await button(page, 'Preview').click();
}

test('an author previews HTML and JSON with no vault, and learns what was changed or refused', async ({
  page,
  tinguin,
}) => {
  await openPreview(page, tinguin);
  await preview(
    page,
    '<p>Fee: <span style="text-decoration:line-through">900</span> 700 <img src=a.png>',
  );
  await expect(region(page, 'What the person sees').locator('s')).toHaveText('900');
  await expect(signed(page)).toContainText('Fee: ⟦struck 900⟧ 700 ⟦image not shown⟧');
  await expect(region(page, 'What was changed').getByRole('listitem')).toHaveText([
    /image/,
    /Struck/,
  ]);
  await expect(button(page, 'Approve')).toBeHidden();
  await expectAccessible(page, 'A preview');

  await preview(page, '<p hidden>a<input><video></video>');
  await expect(page.getByRole('alert')).toContainText('<input> and <video>');
  await expect(region(page, 'What was changed').getByRole('listitem')).toHaveText([
    /<input>/,
    /<video>/,
    /Hidden/,
  ]);
  await expect(signed(page)).toBeHidden();

  await preview(
    page,
    `Here it is:\n${JSON.stringify(formOf({ type: 'CheckBox', name: 'a', label: 'I agree' }))}\nThanks`,
  );
  await field(page, 'I agree').check();
  await expect(signed(page)).toContainText('⟦yes⟧ I agree');

  await preview(
    page,
    '{ "type": "payment", "payee": { "name": "A" }, "amount": { "value": "1.005", "currency": "EUR" } }',
  );
  await expect(page.getByRole('alert')).toContainText('amount.value');
  await preview(page, '{ "type": "payment", ');
  await expect(page.getByRole('alert')).toContainText('looks like JSON');
  expect(await readRecords(page)).toEqual({});
});

test('a file is previewed however it was saved', async ({ page, tinguin }) => {
  await openPreview(page, tinguin);
  const json = JSON.stringify({ type: 'document', title: 'T', html: 'Café' }, null, 2).replaceAll(
    '\n',
    '\r\n',
  );
  for (const [buffer, words] of [
    [Buffer.from(`\ufeff${json}`, 'utf16le'), 'Café'],
    [Buffer.from('<meta charset=iso-8859-2><p>\xb3za', 'latin1'), 'łza'],
    [Buffer.from(`\ufeff${json}`), 'Café'],
  ]) {
    await chooseFiles(page, 'Choose a file…', { name: 'draft', mimeType: 'text/plain', buffer });
    await expect(signed(page)).toContainText(words);
  }
});

test.describe(() => {
  test.use({ returning: true });

  test("a site's CSS is signed in meaning, and neither drawn nor fetched", async ({
    page,
    context,
    site,
    tinguin,
  }) => {
    await visit(page, site);
    const fetched = [];
    context.on('request', (request) => fetched.push(request.url()));
    const css = `@font-face { font-family: f; src: url(${site}/f) } * { color: red; font: 2px f; background: url(${site}/b) }
      li { list-style-image: url(${site}/l) } h2::after { content: url(${site}/c) }`;
    const popup = await ask(
      page,
      documentOf(`<style>${css}</style>${readFileSync('e2e/fixtures/editors/quill-2.html')}`),
    );
    await expect(requestOf(popup).getByRole('img', { name: 'ticked', exact: true })).toBeVisible();
    await expect(requestOf(popup).locator('input, style, [style]')).toHaveCount(0);
    await expect(requestOf(popup).getByText('Cellar')).toHaveCSS('font-size', '15px');
    await approve(popup);
    await unlock(popup);
    const { shown } = decode((await outcome(page)).value).claims;
    expect(shown).toContain('Hire of the hall⟦image not shown⟧\n');
    expect(shown).toContain('b. Cellar\n2. Cleaning');
    expect(fetched.filter((url) => !url.startsWith(tinguin))).toEqual([]);
  });

  test('a text area takes a value with CRLF', async ({ page, site }) => {
    await visit(page, site);
    const popup = await ask(
      page,
      formOf({ type: 'TextArea', name: 'to', label: 'To', value: 'A\r\nB\rC' }),
    );
    await approve(popup);
    await unlock(popup);
    expect(decode((await outcome(page)).value).claims.answers).toEqual({ to: 'A\nB\nC' });
  });
});
