import { expectAccessible } from './support/axe.ts';
import { approve, openUnlocked, PHRASE, pickMenu, requestOf, unlock } from './support/person.ts';
import { ask, decode, onClick, outcome, payment, receiptFor, visit } from './support/site.ts';
import { expect, test } from './support/test.ts';

test.use({ returning: true });
test.beforeEach(({ page, site }) => visit(page, site));

const TRIAL = {
  amount: { value: '0', currency: 'EUR' },
  recurring: {
    interval: 'month',
    amount: '9',
    startDate: '2099-01-15',
    count: 12,
    cancelUrl: 'https://shop.example/stop',
  },
};

for (const width of [440, 360]) {
  test(`a lone request has at most 100 px above it and nothing below, at ${width} px`, async ({
    page,
    site,
  }) => {
    const popup = await ask(page, payment(TRIAL));
    await popup.setViewportSize({ width, height: 680 });
    await expect(popup.getByText(PHRASE)).toBeVisible();
    expect((await requestOf(popup).boundingBox()).y).toBeLessThanOrEqual(100);
    await expect(popup.getByText(site)).toHaveCount(1);
    await expect(popup.getByRole('button')).toHaveText(['', 'Approve', 'Decline']);
    await expect(popup.getByRole('tablist')).toHaveCount(0);
    await expect(popup.locator('.tg-status')).toBeHidden();
    await expectAccessible(popup, 'The sheet');
  });
}

test('the bar and the frames come with a second window or session, and go with it', async ({
  page,
}) => {
  const popup = await onClick(
    page,
    async (request) => {
      window.order = await openSession(tinguinUrl, 'Order');
      return order.requestConfirmation(request);
    },
    payment(),
  );
  await requestOf(popup).waitFor();
  await expect(popup.getByRole('tab')).toHaveCount(0);
  await page.evaluate(async () => {
    window.doc = await order.addWindow({ type: 'HTMLDoc', title: 'Basket', html: 'Atlas' });
  });
  await expect(popup.getByRole('tab')).toHaveCount(1);
  await expect(popup.getByText('Confirm a payment')).toBeVisible();
  await page.evaluate(() => order.removeWindow(doc));
  await pickMenu(popup, 'Menu', 'Receipts');
  await expect(popup.getByRole('tab')).toHaveCount(2);
});

test('the header of a phone keeps to one line', async ({ page, tinguin }) => {
  await page.setViewportSize({ width: 360, height: 680 });
  await openUnlocked(page, tinguin);
  expect((await page.locator('.tg-band').boundingBox()).height).toBeLessThan(48);
});

test('an IBAN is grouped and a quantity of one is left out, on screen only', async ({ page }) => {
  const popup = await ask(
    page,
    payment({ items: [{ label: 'Atlas', quantity: 1, amount: '42.50' }] }),
  );
  await expect(requestOf(popup)).toContainText('DE02 1203 0000 0000 2020 51');
  await expect(requestOf(popup)).not.toContainText('×');
  await approve(popup);
  await unlock(popup);
  expect(decode((await outcome(page)).value).claims.shown).toContain(
    'Atlas\t× 1\t42.50 EUR\nTo account\tDE02120300000000202051',
  );
});

test('a later amount is as large as the first, and no prompt gives the first as the whole', async ({
  page,
}) => {
  const popup = await ask(page, payment(TRIAL));
  const sizeOf = (text) =>
    popup.getByText(text, { exact: true }).evaluate((amount) => getComputedStyle(amount).fontSize);
  expect(await sizeOf('9.00 EUR')).toBe(await sizeOf('0.00 EUR'));
  await expect(popup.getByText('108.00 EUR in total')).toBeInViewport();
  await expect(popup.getByRole('link')).toHaveCount(0);
  await approve(popup);
  await expect(popup.getByRole('dialog', { name: /locked/ })).not.toContainText('0.00');
});

test('a shadow says that there is more, until the end is in view', async ({ page }) => {
  const items = Array.from({ length: 50 }, () => ({ label: 'Pin', amount: '0.85' }));
  const region = requestOf(await ask(page, payment({ items })));
  const shadow = () => region.evaluate((region) => getComputedStyle(region, '::after').boxShadow);
  await expect.poll(shadow).not.toBe('none');
  await region.press('End');
  await expect.poll(shadow).toBe('none');
});

test('the home screen starts with the latest receipts, and a copy links to where one cancels', async ({
  page,
  tinguin,
}) => {
  await receiptFor(page, payment(TRIAL));
  await openUnlocked(page, tinguin);
  await expect(page.getByRole('heading', { level: 2 }).first()).toHaveText('Latest receipts');
  await page.getByRole('button', { name: 'Recurring payment to Example Books' }).click();
  await expect(page.getByRole('link')).toHaveAttribute('href', 'https://shop.example/stop');
  await expect(page.locator('dl').first()).toContainText('Then 9.00 EUR from 15 January 2099');
});
