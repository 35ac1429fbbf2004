import { approve, button, field, PASSWORD, requestOf, unlock } from './support/person.ts';
import { ask, askInTurn, decode, outcome, payment, visit } from './support/site.ts';
import { expect, test } from './support/test.ts';

test.use({ returning: true });
test.beforeEach(({ page, site }) => visit(page, site));

const pins = (length) => ({
  amount: { value: String(length), currency: 'EUR' },
  items: Array.from({ length }, (_, i) => ({ label: `Pin ${i}`, amount: '1' })),
});

/** Stops the window's clock, so that half a second passes only when a test says so. */
async function stopClock(context) {
  await context.addInitScript(() => {
    window.now = 0;
    performance.now = () => window.now;
  });
  return (popup, ms) => popup.evaluate((ms) => (window.now += ms), ms);
}

/** An approval leads to the password at once, and says so under the request. */
const approved = (popup) => popup.getByText('Nothing is signed yet.');

test('Approve is not focused, and is inert for 500 ms, saying why', async ({ page, context }) => {
  const pass = await stopClock(context);
  const popup = await ask(page, payment());
  const approveButton = button(popup, 'Approve');
  await expect(requestOf(popup)).toBeFocused();
  await expect(approveButton).toHaveAccessibleDescription(/One moment/);
  await pass(popup, 499);
  await approveButton.click({ force: true });
  await expect(approveButton).toBeFocused();
  await expect(approved(popup)).toHaveCount(0);
  await pass(popup, 500);
  await approveButton.click();
  await expect(approved(popup)).toHaveCount(1);
});

test('Approve is inert again whenever the request is disturbed @windows', async ({
  page,
  context,
}) => {
  const pass = await stopClock(context);
  const popup = await ask(page, payment());
  const approveButton = button(popup, 'Approve');
  await expect(approveButton).toHaveAccessibleDescription(/One moment/);
  for (const [name, disturb] of Object.entries({
    'moved on the screen': () => popup.evaluate(() => moveBy(40, 40)),
    resized: () => popup.setViewportSize({ width: 500, height: 600 }),
    'moved by a second session': () => page.evaluate(() => void openSession(tinguinUrl, 'Other')),
    'moved on the desktop': () => button(popup, 'Restore size').click(),
    'focused again': () => popup.evaluate(() => dispatchEvent(new Event('focus'))),
    async uncovered() {
      await button(popup, 'Tinguin').click();
      await expect(approveButton).toBeDisabled();
      await popup.getByRole('menu').press('Escape');
    },
  })) {
    await expect(async () => {
      await pass(popup, 500);
      await expect(approveButton).toBeEnabled({ timeout: 500 });
    }).toPass();
    await disturb();
    await expect(approveButton, name).toHaveAccessibleDescription(/One moment/);
  }
});

test('Approve is inert while the window is hidden or out of focus', async ({ page }) => {
  const popup = await ask(page, payment());
  for (const [name, value] of [
    ['hidden', 'true'],
    ['hasFocus', '() => false'],
  ]) {
    await expect(button(popup, 'Approve')).toBeEnabled();
    await popup.evaluate(
      `void Object.defineProperty(document, '${name}', { value: ${value}, configurable: true })`,
    );
    await expect(button(popup, 'Approve'), name).toBeDisabled();
    await popup.evaluate((name) => delete document[name], name);
  }
});

test('synthetic clicks, double clicks and held keys approve nothing', async ({ page }) => {
  const popup = await ask(page, payment());
  const approveButton = button(popup, 'Approve');
  await expect(approveButton).toBeEnabled();
  await approveButton.evaluate((element) => element.click());
  await approveButton.hover();
  await popup.mouse.down({ clickCount: 2 });
  await popup.mouse.up({ clickCount: 2 });
  await requestOf(popup).focus();
  await popup.keyboard.down('Enter');
  await approveButton.focus();
  await popup.keyboard.down('Enter');
  await popup.keyboard.up('Enter');
  await expect(approved(popup)).toHaveCount(0);

  await expect(approveButton).toBeEnabled();
  await popup.keyboard.press('Enter');
  await expect(field(popup, 'Password')).toBeFocused();
});

test('six fast clicks give one receipt, and leave the next request untouched', async ({ page }) => {
  const requests = ['First', 'Second', 'Third'].map((reference) => payment({ reference }));
  const popup = await askInTurn(page, requests);
  await approve(popup);
  await unlock(popup);
  await outcome(page);
  await expect(requestOf(popup)).toContainText('Second');
  await button(popup, 'Approve').click({ clickCount: 6, delay: 30 });
  await expect(requestOf(popup)).toContainText('Third');
  await expect(button(popup, 'Approve')).toBeEnabled();
  expect(await page.evaluate(() => outcomes.length)).toBe(1);
});

for (const zoom of [1, 1.1, 1.25]) {
  test(`the end of a long request must be seen, at a zoom of ${zoom}`, async ({ page }) => {
    const popup = await ask(page, payment(pins(60)));
    await requestOf(popup).waitFor();
    await popup.evaluate((zoom) => (document.documentElement.style.zoom = zoom), zoom);
    await expect(button(popup, 'Approve')).toHaveAccessibleDescription(/Scroll to the end/);
    await expect(button(popup, 'Decline')).toBeEnabled();
    await requestOf(popup).press('End');
    await expect(button(popup, 'Approve')).toBeEnabled();
  });
}

test('an unbroken line of 10,000 characters wraps', async ({ page }) => {
  const line = 'W'.repeat(10_000);
  const items = [{ label: line, amount: '42.50' }];
  const popup = await ask(page, payment({ payee: { name: line }, reference: line, items }));
  await expect(button(popup, 'Approve')).toBeInViewport({ ratio: 1 });
  expect(await requestOf(popup).evaluate((e) => e.scrollWidth - e.clientWidth)).toBe(0);
});

test('what is on screen is what is signed, and markup stays text', async ({ page }) => {
  const request = payment({
    payee: { name: '<b>x</b>', account: 'مكتبة النور' },
    amount: { value: '9007199254740993.01', currency: 'EUR' },
    items: [{ label: 'Moon\u202e', quantity: 2, amount: '9007199254740993.01' }],
    reference: 'Order 7',
    instrument: 'Visa 4242',
    recurring: { interval: 'year', endDate: '2099-01-01' },
  });
  const popup = await ask(page, request);
  const region = requestOf(popup);
  await expect(region.getByRole('heading')).toHaveText('<b>x</b>');
  await expect(region).toHaveAttribute('translate', 'no');
  for (const text of ['<b>x</b>', 'مكتبة النور', '9007199254740993.01 EUR']) {
    await expect(region.locator('bdi', { hasText: text }).first()).toBeVisible();
  }
  const onScreen = await region.innerText();
  await approve(popup);
  await unlock(popup);
  const { claims } = decode((await outcome(page)).value);
  expect(claims.shown.split(/\s+/)).toEqual(onScreen.trim().split(/\s+/));
  expect(request).toMatchObject(claims.payment);
  expect(Object.keys(claims.payment)).toHaveLength(6);
});

test("an input method's Enter and Escape leave the prompt alone", async ({ page }) => {
  const popup = await ask(page, payment());
  await approve(popup);
  await field(popup, 'Password').fill(PASSWORD);
  for (const key of ['Enter', 'Escape']) {
    await field(popup, 'Password').dispatchEvent('keydown', { key, isComposing: true });
  }
  await expect(field(popup, 'Password')).toHaveValue(PASSWORD);
  await field(popup, 'Password').press('Enter');
  expect(await outcome(page)).toHaveProperty('value');
});

test('a request that cannot be drawn fails', async ({ page, context, tolerated }) => {
  tolerated.push(/no tables/);
  await context.addInitScript(() => {
    const create = document.createElement.bind(document);
    document.createElement = (name) => {
      if (name === 'table') throw new Error('no tables');
      return create(name);
    };
  });
  await ask(page, payment());
  expect(await outcome(page)).toMatchObject({ code: 'closed' });
});
