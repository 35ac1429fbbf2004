import {
  approve,
  button,
  field,
  fillSetUp,
  PASSWORD,
  PHRASE,
  requestOf,
  setUp,
  unlock,
} from './support/person.ts';
import { onClick, outcome, payment, visit } from './support/site.ts';
import { readRecords, writeRecords } from './support/storage.ts';
import { expect, test } from './support/test.ts';

async function startSetUp(page, tinguin) {
  await page.goto(tinguin);
  await button(page, 'Set up now').click();
}

test('the home screen tells the state of the vault, and offers a sample', async ({
  page,
  tinguin,
}) => {
  await page.goto(tinguin);
  await expect(page.getByText('You have no vault')).toBeVisible();
  await button(page, 'Try a sample payment').click();
  await approve(page);
  await setUp(page);
  await expect(page.getByRole('dialog', { name: 'Your receipt' })).toContainText('7.40 EUR');
  await button(page, 'Done').click();
  await button(page, 'Lock now').click();
  await expect(page.getByText('Your keys are locked')).toBeVisible();
  await expect(page.getByText(PHRASE)).toBeVisible();
});

test('set-up says what is wrong, and keeps what was typed', async ({ page, tinguin }) => {
  await startSetUp(page, tinguin);
  await fillSetUp(page);
  await field(page, 'Seed').fill('too short');
  await field(page, 'Repeat password').fill('something else');
  await button(page, 'Create vault').click();
  await expect(page.getByRole('alert')).toHaveText([/passwords differ/, /16 characters/]);
  await expect(field(page, 'Repeat password')).toBeFocused();
  await expect(field(page, 'Password')).toHaveValue(PASSWORD);
});

test('Enter on a radio button submits, as it does in a field', async ({ page, tinguin }) => {
  await startSetUp(page, tinguin);
  await fillSetUp(page);
  await page.getByRole('radio', { name: 'teal' }).press('Enter');
  await expect(button(page, 'Lock now')).toBeVisible();
});

test('a forgotten set-up tab never overwrites the vault', async ({ page, context, tinguin }) => {
  const forgotten = await context.newPage();
  await startSetUp(forgotten, tinguin);
  await startSetUp(page, tinguin);
  await setUp(page);
  const { vault } = await readRecords(page);
  await setUp(forgotten, 'another password');
  await expect(forgotten.getByText('Another window has just made your vault')).toBeVisible();
  await unlock(forgotten, PASSWORD.normalize('NFD'));
  await expect(button(forgotten, 'Lock now')).toBeVisible();
  expect((await readRecords(page)).vault).toBe(vault);
});

test('persistence is asked for, and a vault that was evicted is named', async ({
  page,
  tinguin,
}) => {
  await page.addInitScript(() => {
    navigator.storage.persist = async () => (window.askedToPersist = true);
  });
  await startSetUp(page, tinguin);
  await setUp(page);
  expect(await page.evaluate(() => window.askedToPersist)).toBe(true);
  await writeRecords(page, tinguin, {});
  await page.goto(tinguin);
  await expect(page.getByText('This browser has deleted the vault')).toBeVisible();
});

for (const [name, message] of [
  ['QuotaExceededError', 'storage is full'],
  ['SecurityError', 'does not let TINGUIN store'],
]) {
  test(`set-up reports a ${name}, and can be tried again`, async ({ page, tinguin }) => {
    await startSetUp(page, tinguin);
    await page.evaluate((name) => {
      const { put } = IDBObjectStore.prototype;
      IDBObjectStore.prototype.put = () => {
        IDBObjectStore.prototype.put = put;
        throw new DOMException('', name);
      };
    }, name);
    await fillSetUp(page);
    await button(page, 'Create vault').click();
    await expect(page.getByRole('alert')).toContainText(message);
    expect(await readRecords(page)).toEqual({});
    await button(page, 'Create vault').click();
    await expect(button(page, 'Lock now')).toBeVisible();
  });
}

test.describe('with a vault', () => {
  test.use({ returning: 'as stored' });

  test('Argon2 runs in a worker, and the keys lock after 5 idle minutes', async ({
    page,
    tinguin,
  }) => {
    await page.clock.install();
    await page.goto(tinguin);
    const worker = page.waitForEvent('worker');
    await button(page, 'Enter password').click();
    await unlock(page);
    expect((await worker).url()).toContain('argon2');
    await expect(button(page, 'Lock now')).toBeVisible();
    await page.clock.fastForward('05:01');
    await expect(button(page, 'Enter password')).toBeVisible();
  });
});

test.describe('while a site keeps asking', () => {
  test.use({ returning: true });

  test('the keys lock 5 minutes after the person last did anything', async ({ page, site }) => {
    await visit(page, site);
    const popup = await onClick(
      page,
      async (request) => {
        window.order = await openSession(tinguinUrl, 'Order');
        return order.requestConfirmation(request);
      },
      payment(),
    );
    await approve(popup);
    await unlock(popup);
    await outcome(page);
    await popup.evaluate(() => {
      const start = Date.now();
      window.minutes = 0;
      Date.now = () => start + window.minutes * 60_000;
    });

    for (const minutes of [4, 8]) {
      await popup.evaluate((minutes) => (window.minutes = minutes), minutes);
      await page.evaluate(async (request) => {
        window.withdrawal = new AbortController();
        record(order.requestConfirmation(request, { signal: withdrawal.signal }));
      }, payment());
      await requestOf(popup).waitFor();
      await expect(
        popup.getByText(minutes < 5 ? 'Unlocked' : 'Locked', { exact: true }),
      ).toBeVisible();
      await page.evaluate(() => withdrawal.abort());
      await requestOf(popup).waitFor({ state: 'detached' });
    }
  });
});
