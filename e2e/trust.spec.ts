import { verifyReceipt } from 'tinguin/verify';
import { approve, button, field, openUnlocked, PHRASE, requestOf } from './support/person.ts';
import { ask, decode, onClick, outcome, payment, receiptFor, visit } from './support/site.ts';
import { expect, test } from './support/test.ts';

test.use({ returning: true });

function frame(page, url, attributes = {}) {
  return page.evaluate(
    (properties) =>
      new Promise((onload) =>
        document.body.append(
          Object.assign(document.createElement('iframe'), properties, { onload }),
        ),
      ).then(() => undefined),
    { src: url, ...attributes },
  );
}

test('two sites get different keys', async ({ page, site }) => {
  const keys = [];
  for (const origin of [site, site.replace('127.0.0.1', 'other.localhost')]) {
    await visit(page, origin);
    const request = payment();
    const receipt = await receiptFor(page, request);
    keys.push((await verifyReceipt(receipt, { request, origin, key: 'first-use' })).key);
  }
  expect(keys[0]).not.toEqual(keys[1]);
});

test('the origin is shown and signed whole, in punycode', async ({ page, site }) => {
  await visit(page, site.replace('127.0.0.1', `${'long-name.'.repeat(12)}bücher.localhost`));
  const origin = new URL(page.url()).origin;
  expect(origin).toContain('xn--bcher-kva');
  const popup = await ask(page, payment());
  await expect(popup.getByText(`From ${origin}`)).toBeInViewport({ ratio: 1 });
  await popup.close();
  await outcome(page);
  expect(decode(await receiptFor(page, payment())).claims.aud).toBe(origin);
});

test('a site on plain HTTP is refused', async ({ page, site }) => {
  await visit(page, site.replace('127.0.0.1', 'shop.test'));
  const popup = await ask(page, payment());
  expect(await outcome(page)).toMatchObject({ code: 'not-allowed' });
  await expect(popup.getByText('answers only HTTPS sites')).toBeVisible();
});

test('a site with a null origin is refused', async ({ page, site }) => {
  const sandbox = 'sandbox allow-scripts allow-popups allow-popups-to-escape-sandbox';
  await visit(page, `${site}/?Content-Security-Policy=${sandbox}`);
  await ask(page, payment());
  expect(await outcome(page)).toMatchObject({ code: 'not-allowed' });
});

test('on plain HTTP, TINGUIN refuses to run', async ({ page, tinguin }) => {
  await page.goto(tinguin.replace('localhost', 'tinguin.test'));
  await expect(page.getByText('runs only over HTTPS')).toBeVisible();
  await expect(page.getByRole('button')).toHaveCount(0);
});

test('framed, TINGUIN is stopped by its header', async ({ page, site, tinguin, tolerated }) => {
  tolerated.push(/frame-ancestors/);
  await visit(page, site);
  const report = page.waitForEvent('console', (message) => /frame-ancestors/.test(message.text()));
  await frame(page, tinguin);
  await report;
  await expect(page.frameLocator('iframe').locator('.tinguin')).toHaveCount(0);
});

test('framed, on a host that sends no header, it shows a refusal', async ({ page, tinguin }) => {
  await page.route(`${tinguin}/`, async (route) => {
    const body = await (await fetch(tinguin)).text();
    const host = `<link rel="icon" href="data:,"><iframe src="/"></iframe>`;
    const isFrame = route.request().frame().parentFrame() !== null;
    await route.fulfill({ contentType: 'text/html', body: isFrame ? body : host });
  });
  await page.goto(tinguin);
  const inner = page.frameLocator('iframe');
  await expect(inner.getByText('TINGUIN cannot run here')).toBeVisible();
  await expect(inner.getByRole('dialog')).toHaveCount(0);
  await expect(inner.locator('meta[http-equiv]')).toHaveAttribute('content', /trusted-types/);
});

test('once connected, the site cannot read, navigate or close the window @windows', async ({
  page,
  site,
  tolerated,
}) => {
  tolerated.push(/Unsafe attempt to initiate navigation/);
  await visit(page, site);
  const popup = await onClick(
    page,
    (request) => {
      const { open } = window;
      window.open = (...args) => (window.handle = open(...args));
      return requestConfirmation(tinguinUrl, request);
    },
    payment(),
  );
  await requestOf(popup).waitFor();
  const results = await page.evaluate(() =>
    [() => handle.document, () => (handle.location = location.href), () => handle.close()].map(
      (attempt) => {
        try {
          return void attempt();
        } catch ({ name }) {
          return name;
        }
      },
    ),
  );
  expect(results.slice(0, 2)).toEqual(['SecurityError', 'SecurityError']);
  expect(await popup.evaluate(() => window.opener)).toBeNull();
  await approve(popup);
  await expect(field(popup, 'Password')).toBeVisible();
});

test("the vault's prompt is above everything, and keeps the keyboard", async ({ page, site }) => {
  await visit(page, site);
  const popup = await ask(page, payment());
  await approve(popup);
  await expect(field(popup, 'Password')).toBeFocused();
  await expect(button(popup, 'Menu')).toBeDisabled();
  for (let i = 0; i < 8; i++) {
    await popup.keyboard.press('Tab');
    await expect(popup.locator(':focus:not(.tg-prompt *)')).toHaveCount(0);
  }
});

test('a window that a page opens directly drops its opener too', async ({ page, site }) => {
  await visit(page, site);
  const popup = await onClick(page, async () => void window.open(tinguinUrl));
  await button(popup, 'Enter password').waitFor();
  expect(await popup.evaluate(() => window.opener)).toBeNull();
});

test('a password prompt other than the unlock repeats the mark too', async ({ page, tinguin }) => {
  await openUnlocked(page, tinguin, 'Settings');
  await button(page, 'Change password…').click();
  await expect(page.getByRole('dialog', { name: 'Change your password' })).toContainText(PHRASE);
});
