import { createPublicKey, verify } from 'node:crypto';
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
import { closed, decode } from './support/site.ts';
import { readRecords, writeRecords } from './support/storage.ts';
import { expect, test } from './support/test.ts';

const paid = (page) => page.getByRole('heading', { name: /is paid/ });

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
    data: { challenge: claims.nonce, receipt },
  });
  expect(await replay.json()).toMatchObject({ code: 'unknown-challenge' });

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

  test('the shop refuses another key, until the buyer enrols it', async ({
    page,
    context,
    shop,
    tinguin,
    tolerated,
  }) => {
    tolerated.push(/409/);
    await page.goto(shop);
    let popup = await popupFrom(page, 'Pay');
    await approve(popup);
    await unlock(popup);
    await closed(popup);
    await expect(paid(page)).toBeVisible();

    await writeRecords(await context.newPage(), tinguin, {});
    popup = await popupFrom(page, 'Pay');
    await approve(popup);
    await setUp(popup);
    await button(popup, 'Sign with a new key').click();
    await expect(page.getByText('knows you by another key')).toBeVisible();
    await closing(popup, button(popup, 'Close this window').click());

    popup = await popupFrom(page, 'Enrol a new key');
    const [code] = /\d{8}/.exec(await page.getByText('Your code is').textContent());
    await field(popup, 'Code from our mail').fill(code);
    await popup.getByRole('checkbox').check();
    await approve(popup);
    await unlock(popup);
    await expect(page.getByText('Your new key is enrolled')).toBeVisible();
    await closed(popup);
    popup = await popupFrom(page, 'Pay');
    await approve(popup);
    await unlock(popup);
    await expect(paid(page)).toBeVisible();
  });

  test('the full checkout runs in two sessions of one window', async ({ page, context, shop }) => {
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
