import { createPublicKey, verify } from 'node:crypto';
import { approveInWindow, declineInWindow } from 'tinguin/testing';
import { expectAccessible } from './support/axe.ts';
import {
  approve,
  button,
  closing,
  field,
  PASSWORD,
  PHRASE,
  popupFrom,
  requestOf,
  SEED,
  setUp,
  tab,
  unlock,
} from './support/person.ts';
import { startProgram } from './support/servers.ts';
import { closed, decode } from './support/site.ts';
import { readRecords, writeRecords } from './support/storage.ts';
import { expect, test } from './support/test.ts';

const paid = (page) => page.getByRole('heading', { name: /is paid/ });

const pay = async (page, options) =>
  approveInWindow(await popupFrom(page, 'Pay'), { password: PASSWORD, ...options });

test('a first visit sets up and pays, and a second asks for the password @windows', async ({
  page,
  shop,
  tinguin,
}) => {
  await page.goto(shop);
  let popup = await popupFrom(page, 'Pay');
  await expect(requestOf(popup)).toContainText('42.50 EUR');
  await expect(popup.getByText(`From ${shop}`)).toBeVisible();
  await approve(popup);
  await button(popup, 'Use a password').click();
  await expect(field(popup, 'Seed')).toBeInViewport({ ratio: 1 });
  await setUp(popup);
  await expect(paid(page)).toBeVisible();
  await closing(popup, button(popup, 'Close this window').click());
  const first = decode(await page.locator('#receipt').textContent());

  popup = await popupFrom(page, 'Join the book club');
  await expect(requestOf(popup)).toContainText(
    /0.00 EURTodayThen 9.90 EUR from .*until you cancel/,
  );
  await expect(popup.getByText(PHRASE)).toBeVisible();
  await expect(field(popup, 'Password')).toBeHidden();
  await approve(popup);
  await expect(popup.getByRole('dialog', { name: /locked/ })).toContainText(PHRASE);
  await unlock(popup, 'not the password');
  await expect(popup.getByRole('alert')).toHaveText('Wrong password. Try again.');
  await expect(field(popup, 'Password')).toBeFocused();
  await unlock(popup);
  await expect(paid(page)).toBeVisible();

  const receipt = await page.locator('#receipt').textContent();
  const { header, claims } = decode(receipt);
  expect(header).toEqual({ alg: 'ES256', typ: 'tinguin-receipt+jwt', jwk: first.header.jwk });
  expect(claims).toMatchObject({ v: 1, iss: tinguin, aud: shop, via: 'popup' });
  expect(claims.payment.recurring).toMatchObject({ amount: '9.90', untilCancelled: true });
  const key = createPublicKey({ key: header.jwk, format: 'jwk' });
  const [, signed, signature] = /^(.*)\.(.*)$/.exec(receipt);
  const options = { key, dsaEncoding: 'ieee-p1363' };
  expect(verify('sha256', signed, options, Buffer.from(signature, 'base64url'))).toBe(true);

  const replay = await page.request.post(`${shop}/api/receipts`, {
    data: { receipt },
  });
  expect(await replay.json()).toMatchObject({ code: 'already-accepted' });

  await page.goto(tinguin);
  const records = await readRecords(page);
  expect(Object.values(records).map((value) => typeof value)).not.toContain('object');
  const stored = JSON.stringify([records, await page.evaluate(() => ({ ...localStorage }))]);
  expect(stored).toContain(PHRASE);
  for (const secret of [PASSWORD, SEED, header.jwk.x, shop, 'Example Books']) {
    expect(stored).not.toContain(secret);
  }
});

test.describe('for a returning person', () => {
  test.use({ returning: true });

  test('a second click on Pay makes no second window and no second order', async ({
    page,
    context,
    shop,
  }) => {
    const orders = [];
    page.on('request', (request) => request.url().endsWith('/orders') && orders.push(request));
    await page.goto(shop);
    const popup = await popupFrom(page, 'Pay');
    await requestOf(popup).waitFor();
    await button(page, 'Pay').click();
    await expect(page.getByText('already open')).toBeVisible();
    expect([context.pages().length, orders.length]).toEqual([2, 1]);
    await closing(popup, button(popup, 'Decline').click());
    await expect(page.getByText('You declined')).toBeVisible();
  });

  test('the shop refuses another key, until the buyer enrols it @slow', async ({
    page,
    context,
    shop,
    tinguin,
    tolerated,
  }) => {
    tolerated.push(/409/);
    await page.goto(shop);
    await pay(page);
    await expect(paid(page)).toBeVisible();

    await writeRecords(await context.newPage(), tinguin, {});
    await pay(page, { newKey: true });
    await expect(page.getByText('knows you by another key')).toBeVisible();

    await button(page, 'Enrol a new key').click();
    await field(page, 'Code from our mail').fill(
      /\d{8}/.exec(await page.getByText('Your code is').textContent())[0],
    );
    await button(page, 'Continue').click();
    await page.getByText('enrols your new key').waitFor();
    await pay(page);
    await expect(paid(page)).toBeVisible();
  });

  test('the full checkout runs in two sessions of one window @slow', async ({
    page,
    context,
    shop,
  }) => {
    await page.goto(shop);
    const popup = await popupFrom(page, 'Full checkout');
    await field(popup, 'Name').fill('<i>Pingu</i>');
    await expect(popup.getByRole('cell', { name: 'Atlas of Small Islands' })).toBeVisible();
    await tab(popup, 'Payment').click();
    await expect(popup.getByText('will appear here')).toBeVisible();
    await tab(popup, 'Order').click();
    await field(popup, 'Address').fill('1 Ice Floe');
    await button(popup, 'Continue').click();
    await expect(requestOf(popup)).toContainText('Terms of sale');
    await expect(popup.getByText('They go to <i>Pingu</i>')).toBeAttached();
    await approve(popup);
    await unlock(popup);
    await expect(requestOf(popup)).toContainText('42.50 EUR');
    expect(context.pages()).toHaveLength(2);
    await approve(popup);
    await expect(paid(page)).toBeVisible();
    await closed(popup);
  });

  test('an amount that a script has changed is shown as changed, and refused', async ({
    page,
    shop,
    tolerated,
  }) => {
    tolerated.push(/409/);
    await page.goto(shop);
    await page.getByLabel('Let a script').check();
    const popup = await popupFrom(page, 'Pay');
    await expect(requestOf(popup)).toContainText('0.01 EUR');
    await approveInWindow(popup, { password: PASSWORD });
    await expect(page.getByText('the server refused the receipt')).toBeVisible();
  });

  test('a link pays the order, and the first page moves on by itself', async ({
    page,
    context,
    shop,
  }) => {
    await page.goto(shop);
    const phone = await context.newPage();
    for (const way of ['decline', 'popup', 'redirect']) {
      await button(page, 'Pay on your phone').click();
      await expect(page.getByRole('img', { name: 'QR code' })).toHaveJSProperty('complete', true);
      await phone.goto(await page.getByRole('link').getAttribute('href'));
      if (way === 'decline') {
        await expectAccessible(phone, "A link's page");
        await declineInWindow(await popupFrom(phone, 'Review'));
        await expect(phone.getByRole('heading')).toHaveText('Declined');
        await expect(page.getByText('The request is declined')).toBeVisible();
        continue;
      }
      if (way === 'redirect') await phone.evaluate(() => void (window.open = () => null));
      const window =
        way === 'popup'
          ? await popupFrom(phone, 'Review')
          : await button(phone, 'Review')
              .click()
              .then(() => phone);
      await approveInWindow(window, { password: PASSWORD });
      await expect(phone.getByRole('heading')).toHaveText('Confirmed');
      await expect(paid(page)).toBeVisible();
    }
  });

  test('the shop still knows the buyer after a restart', async ({ page, tinguin }) => {
    const settings = {
      SHOP_PORT: '0',
      TINGUIN_URL: tinguin,
      SHOP_DATA: test.info().outputPath('shop'),
    };
    const first = await startProgram(['examples/shop/server.js'], settings);
    await page.goto(first.url);
    await pay(page);
    await expect(paid(page)).toBeVisible();
    const { claims } = decode(await page.locator('#receipt').textContent());
    first.stop();
    const second = await startProgram(['examples/shop/server.js'], settings);
    const order = await page.request.post(`${second.url}/api/orders`, { data: { club: true } });
    expect((await order.json()).request.keys).toEqual([claims.sub]);
    second.stop();
  });

  test('where the popup is blocked, a button pays by redirect', async ({ page, shop }) => {
    await page.goto(shop);
    await page.evaluate(() => void (window.open = () => null));
    await button(page, 'Pay').click();
    await button(page, 'Confirm without a popup').click();
    await approve(page);
    await unlock(page);
    await expect(paid(page)).toBeVisible();
    await expect(page.locator('#claims')).toContainText('"via": "redirect"');
  });
});
