import { verifyReceipt } from 'tinguin/verify';
import { approve, button, requestOf, unlock } from './support/person.ts';
import { documentOf, formOf, outcome, payment, visit } from './support/site.ts';
import { expect, test } from './support/test.ts';

test.use({ returning: true });

const leave = (page, ...args) =>
  page.evaluate((args) => void record(redirectForConfirmation(tinguinUrl, ...args)), args);

async function result(page) {
  await button(page, 'Ask').waitFor();
  await page.evaluate(() => record(takeRedirectResult()));
  return outcome(page);
}

const encode = (message) =>
  Buffer.from(JSON.stringify({ tinguin: 1, ...message })).toString('base64url');

test('an isolated page that sends no referrer gets its receipt, once', async ({
  page,
  site,
  tinguin,
}) => {
  const headers =
    'Cross-Origin-Opener-Policy=same-origin&Cross-Origin-Embedder-Policy=require-corp&Referrer-Policy=no-referrer';
  await visit(page, `${site}/?${headers}`);
  expect(await page.evaluate(() => crossOriginIsolated)).toBe(true);
  const request = payment({ reference: 'Grüße 🐧' });
  await leave(page, request, '/back?order=7#/basket');
  await expect(page.getByText(`From ${site}`)).toBeVisible();
  expect(page.url()).toBe(`${tinguin}/`);
  await page.reload();
  await approve(page);
  await unlock(page);

  const { value } = await result(page);
  const { claims } = await verifyReceipt(value, { request, origin: site, key: 'first-use' });
  expect(claims.via).toBe('redirect');
  await expect(page).toHaveURL(`${site}/back?order=7#/basket`);
  expect(await result(page)).toEqual({ value: undefined });
});

test('a refusal comes back as its code, and a result from elsewhere is not taken', async ({
  page,
  site,
}) => {
  await visit(page, site);
  await leave(page, payment());
  await button(page, 'Decline').click();
  expect(await result(page)).toMatchObject({ code: 'declined' });

  await leave(page, formOf({ type: 'PasswordField', name: 'pin', label: 'PIN' }));
  await expect(page.getByText('a secret may not travel in an address')).toBeVisible();
  await button(page, 'Back to the site').click();
  expect(await result(page)).toMatchObject({ code: 'invalid-request' });

  await leave(page, payment());
  await requestOf(page).waitFor();
  await page.goto(`${site}/#tinguin-result=${encode({ state: 'guess', receipt: 'a.b.c' })}`);
  expect((await result(page)).message).toContain('no request from this tab');
  await expect(page).toHaveURL(`${site}/`);
});

test('a link that the return address did not send is refused, with the reason', async ({
  page,
  site,
  tinguin,
}) => {
  const call = { state: 's', returnUrl: 'https://bank.example/', body: JSON.stringify(payment()) };
  await visit(page, site);
  await page.evaluate((url) => void (location.href = url), `${tinguin}/#redirect=${encode(call)}`);
  await expect(
    page.getByText(`claims to be from https://bank.example, but you came from ${site}`),
  ).toBeVisible();

  for (const [fragment, words] of [
    [encode(call), 'sent no referrer'],
    [encode(call).slice(0, 99), 'damaged or cut short'],
    [encode({ ...call, returnUrl: 'javascript:x()' }), 'damaged or cut short'],
    [encode({ ...call, returnUrl: 'http://bank.example/' }), 'only HTTPS sites'],
  ]) {
    await page.goto('about:blank');
    await page.goto(`${tinguin}/#redirect=${fragment}`);
    await expect(page.getByText(words)).toBeVisible();
    expect(page.url()).toBe(`${tinguin}/`);
  }
});

test('Back ends a redirect with closed, and Forward cannot approve it', async ({ page, site }) => {
  await visit(page, site);
  await leave(page, payment());
  await requestOf(page).waitFor();
  await page.goBack();
  expect(await result(page)).toMatchObject({ code: 'closed' });
  expect(await result(page)).toEqual({ value: undefined });
  for (const comeAgain of [() => page.goForward(), () => page.reload()]) {
    await comeAgain();
    await expect(page.getByText('This request is over')).toBeVisible();
    await expect(button(page, 'Approve')).toBeHidden();
  }
});

test('with no referrer, the window names the likely cause and leads only back', async ({
  page,
  site,
}) => {
  await page.addInitScript(() => Object.defineProperty(document, 'referrer', { value: '' }));
  await visit(page, site);
  await leave(page, payment(), '/unconfirmed');
  await expect(page.getByRole('status').first()).toContainText('Private Browsing');
  await expect(page.locator('.tg-notice').getByRole('button')).toHaveText(['Back']);
  await button(page, 'Back').click();
  expect(await result(page)).toMatchObject({ code: 'closed' });
  await expect(page).toHaveURL(`${site}/`);
});

test('32 KiB pass by redirect, and both sides refuse more', async ({ page, site, tinguin }) => {
  const base = documentOf('');
  const sized = (bytes) => ({
    ...base,
    html: 'word '.repeat(7000).slice(0, bytes - JSON.stringify(base).length),
  });
  await visit(page, site);
  await leave(page, sized(32_769));
  expect(await outcome(page)).toEqual({
    code: 'too-large',
    message: expect.stringContaining('32 KiB'),
  });
  await leave(page, sized(32_768));
  await approve(page);
  await unlock(page);
  expect((await result(page)).value).toMatch(/^eyJ/);

  const call = { state: 's', returnUrl: site, body: JSON.stringify(sized(32_769)) };
  await page.evaluate((url) => void (location.href = url), `${tinguin}/#redirect=${encode(call)}`);
  await expect(page.getByText('over the limit of 32 KiB')).toBeVisible();
});
