import { verifyReceipt } from 'tinguin/verify';
import { newerApis } from '../scripts/newer-apis.js';
import { approve, button, field, PASSWORD, requestOf, unlock } from './support/person.ts';
import { ask, documentOf, formOf, onClick, outcome, payment, visit } from './support/site.ts';
import { expect, STYLE_REPORT, test } from './support/test.ts';

test.describe(() => {
  test.use({ viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true });

  test('by touch on a phone: a first payment, a long document, a form and a redirect', async ({
    page,
    context,
    site,
  }) => {
    await visit(page, site);
    async function tapToAsk(request) {
      await page.evaluate(
        (request) => void (window.action = () => requestConfirmation(tinguinUrl, request)),
        request,
      );
      const [popup] = await Promise.all([context.waitForEvent('page'), button(page, 'Ask').tap()]);
      await popup.setViewportSize({ width: 360, height: 640 });
      await requestOf(popup).waitFor();
      return popup;
    }
    async function tapToSign(window) {
      await button(window, 'Approve').tap();
      await field(window, 'Password').fill(PASSWORD);
      await button(window, 'Unlock').tap();
    }

    const first = payment();
    let popup = await tapToAsk(first);
    await button(popup, 'Approve').tap();
    await button(popup, 'Use a password').tap();
    for (const label of ['Password', 'Repeat password']) await field(popup, label).fill(PASSWORD);
    await button(popup, 'Create vault').tap();
    const { key } = await verifyReceipt((await outcome(page)).value, {
      request: first,
      origin: site,
      key: 'first-use',
    });
    await button(popup, 'Close this window')
      .tap()
      .catch(() => undefined);

    const terms = documentOf('<p>A clause.'.repeat(30));
    popup = await tapToAsk(terms);
    await expect(popup.getByText('Scroll to the end first')).toBeVisible();
    const fingers = await context.newCDPSession(popup);
    await expect(async () => {
      for (const [type, y] of [
        ['touchStart', 480],
        ['touchMove', 300],
        ['touchMove', 120],
        ['touchEnd'],
      ])
        await fingers.send('Input.dispatchTouchEvent', {
          type,
          touchPoints: y ? [{ x: 180, y }] : [],
        });
      await expect(popup.getByText('Scroll to the end first')).toBeHidden({ timeout: 300 });
    }).toPass();
    await tapToSign(popup);
    await verifyReceipt((await outcome(page)).value, { request: terms, origin: site, key });

    const form = formOf({ type: 'CheckBox', name: 'agrees', label: 'I agree' });
    await page.evaluate((request) => void redirectForConfirmation(tinguinUrl, request), form);
    await page.getByText('I agree').tap();
    await tapToSign(page);
    await button(page, 'Ask').waitFor();
    const { claims } = await verifyReceipt(await page.evaluate(() => takeRedirectResult()), {
      request: form,
      origin: site,
      key,
    });
    expect(claims.answers).toEqual({ agrees: true });
  });
});

test.describe(() => {
  test.use({ returning: true });

  test('without all that the oldest browsers lack, a payment, a document and a session work', async ({
    page,
    context,
    site,
    tolerated,
  }) => {
    tolerated.push(STYLE_REPORT);
    await context.addInitScript(({ globals, members }) => {
      // The browser enforces this one, so the page cannot do without it.
      for (const name of globals.filter((each) => !/^trusted/i.test(each))) delete window[name];
      for (const [object, member] of members.filter(([, each]) => each !== 'trustedTypes')) {
        Reflect.deleteProperty(window[object] ?? {}, member);
        Reflect.deleteProperty(window[object]?.prototype ?? {}, member);
      }
    }, newerApis());
    await visit(page, site);
    expect(
      await page.evaluate(() => [AbortSignal.any, URL.canParse, Promise.withResolvers]),
    ).toEqual([undefined, undefined, undefined]);

    const popup = await onClick(
      page,
      async (requests) => {
        const session = await openSession(tinguinUrl, 'Order');
        for (const request of requests) await record(session.requestConfirmation(request));
      },
      [
        payment(),
        documentOf('<style>a { font-weight: 700 }</style><a href="https://a.example/">Terms</a>'),
      ],
    );
    await approve(popup);
    await unlock(popup);
    expect((await outcome(page)).value).toMatch(/^ey/);
    await popup.getByText('⟦link').waitFor();
    await approve(popup);
    expect((await outcome(page)).value).toMatch(/^ey/);
  });
});

test('a browser that is too old is told so', async ({ page, context, site }) => {
  await context.addInitScript(() => delete String.prototype.isWellFormed);
  await visit(page, site);
  const popup = await ask(page, payment());
  await expect(popup.getByText('This browser is too old')).toBeVisible();
  await expect(popup.locator('#too-old')).toContainText('Safari 16.4');
});
