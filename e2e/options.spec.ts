import options from '../src/tinguin/fixtures/options-v1.json' with { type: 'json' };
import vault from '../src/vault/fixtures/vault-v1.json' with { type: 'json' };
import { expectAccessible } from './support/axe.ts';
import { button, field, PHRASE, pickMenu, requestOf } from './support/person.ts';
import { ask, payment, visit } from './support/site.ts';
import { readRecords, writeRecords } from './support/storage.ts';
import { expect, test } from './support/test.ts';

const stored = async (page) =>
  JSON.parse((await readRecords(page))['tinguin.options'] ?? '{}').options;

async function openOptions(page, tinguin) {
  await page.setViewportSize({ width: 900, height: 720 });
  await page.goto(tinguin);
  await pickMenu(page, 'Tinguin', 'Options…');
}

test('colours and images are set by picker and by dragging, kept, and reset', async ({
  page,
  tinguin,
  tolerated,
}) => {
  tolerated.push(/image could not be decoded/);
  await openOptions(page, tinguin);
  const [desktop, bar] = [page.locator('.tg-desktop'), page.getByRole('tablist')];
  await field(page, 'Desktop colour').fill('#336699');
  await page.getByRole('img', { name: 'Navy' }).dragTo(bar);
  await page
    .getByRole('img', { name: 'dots' })
    .dragTo(page.getByRole('group', { name: 'Session bar' }));
  const picker = page.getByRole('group', { name: 'Desktop' }).locator('[type=file]');
  await picker.setInputFiles({
    name: 'notes.png',
    mimeType: 'image/png',
    buffer: Buffer.from('x'),
  });
  await expect(page.getByRole('alert')).toContainText('notes.png is not a picture');
  await picker.setInputFiles({ name: 'photo', mimeType: '', buffer: await page.screenshot() });
  await expect.poll(async () => (await stored(page))?.['RootView.Image']).toMatch(/^data:image/);

  await page.reload();
  await expect(desktop).toHaveCSS('background-color', /0\.2 0\.4 0\.6|51, 102, 153/);
  await expect(desktop).toHaveCSS('background-image', /data:image/);
  await expect(bar).toHaveCSS('background-image', /radial-gradient/);
  expect(await stored(page)).toHaveProperty(['SessionWindow.Color'], '#14213d');
  await pickMenu(page, 'Tinguin', 'Reset');
  await expect(desktop).toHaveCSS('background-image', 'none');
});

test('text stays readable on any colour', async ({ page, tinguin }) => {
  await openOptions(page, tinguin);
  const colours = ['#000000', '#ffffff', '#757575', '#767676', '#ff0000', '#0000ff', '#008900'];
  for (const [i, colour] of colours.entries())
    await page.locator('[type=color]').nth(i).fill(colour);
  await expectAccessible(page, 'Options');
  await page.getByRole('tab', { name: 'Home' }).click();
  await button(page, 'Take the tour').click();
  await expectAccessible(page, 'A question');
  await page.getByRole('tab', { name: 'Form' }).click();
  await button(page, 'Order').click();
  await expectAccessible(page, 'A form');
});

test('with both bars hidden, the origin and the mark still show', async ({
  page,
  site,
  tinguin,
}) => {
  await writeRecords(page, tinguin, {
    ...vault.records,
    'tinguin.options': JSON.stringify(options),
  });
  await visit(page, site);
  const popup = await ask(page, payment());
  await requestOf(popup).waitFor();
  await page.evaluate(() => void openSession(tinguinUrl, 'Other'));
  await button(popup, 'Sessions').waitFor();
  await expect(popup.getByRole('tablist')).toBeHidden();
  await expect(popup.getByText(`From ${site}`)).toBeInViewport();
  await expect(popup.getByText(PHRASE)).toBeInViewport();
  await pickMenu(popup, 'Tinguin', 'Show session bar');
  await expect(popup.getByRole('tablist')).toBeVisible();
});

test('damaged options give a notice', async ({ page, tinguin }) => {
  await writeRecords(page, tinguin, { 'tinguin.options': '{"v":1,' });
  await page.goto(tinguin);
  await expect(page.getByRole('alert')).toContainText('options are damaged');
  await expect(page.getByRole('tablist')).toBeVisible();
});
