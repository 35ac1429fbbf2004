import { expectAccessible } from './support/axe.ts';
import {
  approve,
  button,
  field,
  PASSWORD,
  pickMenu,
  requestOf,
  setUp,
  tab,
} from './support/person.ts';
import { ask, outcome, payment, visit } from './support/site.ts';
import { expect, test } from './support/test.ts';

for (const width of [360, 1100]) {
  test(`the tour works, and axe finds nothing, at ${width} px`, async ({ page, tinguin }) => {
    test.slow();
    await page.setViewportSize({ width, height: 700 });
    await page.goto(tinguin);
    await button(page, 'Take the tour').waitFor();
    await expectAccessible(page, 'Home');
    await button(page, 'Take the tour').click();
    await button(page, 'Show it').click();
    await expect(page.getByRole('cell', { name: 'Emperor' })).toBeAttached();
    await expectAccessible(page, 'Windows');

    await tab(page, 'Form').click();
    await button(page, 'Order').click();
    await expectAccessible(page, 'Form');
    await page.getByRole('radio', { name: 'M', exact: true }).check();
    await field(page, 'Name').fill('Pingu');
    await button(page, 'Order').click();
    await expect(page.getByText('"Name": "Pingu"')).toBeVisible();

    await tab(page, 'Placement').click();
    await button(page, 'Place').click();
    await expectAccessible(page, 'Placement');

    await tab(page, 'Progress').click();
    await button(page, 'Start').click();
    await expectAccessible(page, 'Progress');

    await tab(page, 'Lock').click();
    await button(page, 'Let two ask').click();
    await expect(tab(page, 'Second')).toHaveAccessibleDescription(/waits for its turn/);
    await button(page, 'Release').click();
    await expect(page.getByText('Second holds the lock')).toBeVisible();

    await button(page, 'Tour').click();
    await page.getByRole('menu').waitFor();
    await expectAccessible(page, 'A menu');
    await page.getByRole('menuitem', { name: 'End the tour' }).click();
    await expect(page.getByRole('tab')).toHaveText(['Home']);
    await pickMenu(page, 'Tinguin', 'Options…');
    await expectAccessible(page, 'Options');
  });
}

test("axe finds nothing in a payment's screens, at 360 px", async ({ page, site }) => {
  await visit(page, site);
  const popup = await ask(page, payment({ items: [{ label: 'Atlas', amount: '42.50' }] }));
  await popup.setViewportSize({ width: 360, height: 640 });
  await requestOf(popup).waitFor();
  await expectAccessible(popup, 'Request');
  await approve(popup);
  await button(popup, 'Use a password').waitFor();
  await expectAccessible(popup, 'The choice');
  await button(popup, 'Use a password').click();
  await button(popup, 'Create vault').click();
  await expectAccessible(popup, 'Set-up');
  await setUp(popup);
  await button(popup, 'Back up…').waitFor();
  await expectAccessible(popup, 'The mark and the offer');
  const next = await ask(page, payment());
  await next.setViewportSize({ width: 360, height: 640 });
  await approve(next);
  await field(next, 'Password').waitFor();
  await expectAccessible(next, 'Password');
});

test('a first payment works by keyboard alone, at 200% zoom', async ({ page, site }) => {
  await visit(page, site);
  const popup = await ask(page, payment());
  await popup.setViewportSize({ width: 220, height: 340 });
  await expect(requestOf(popup)).toBeFocused();
  await popup.keyboard.press('End');
  await popup.keyboard.press('Tab');
  await expect(button(popup, 'Approve')).toBeEnabled();
  await expect(button(popup, 'Approve')).toBeInViewport({ ratio: 1 });
  await popup.keyboard.press('Space');
  await button(popup, 'Create a passkey').waitFor();
  for (const key of ['Tab', 'Tab', 'Tab', 'Enter']) await popup.keyboard.press(key);
  await expect(field(popup, 'Password')).toBeFocused();
  await popup.keyboard.insertText(PASSWORD);
  for (const key of ['Tab', 'Tab']) await popup.keyboard.press(key);
  await popup.keyboard.insertText(PASSWORD);
  await popup.keyboard.press('Enter');
  expect(await outcome(page)).toHaveProperty('value');
});
