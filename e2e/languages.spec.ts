import { readFileSync } from 'node:fs';
import { approveInWindow } from 'tinguin/testing';
import { verifyReceipt } from 'tinguin/verify';
import { readCatalogue } from '../scripts/catalogues.js';
import { button, field, PASSWORD, pickMenu, requestOf } from './support/person.ts';
import { ask, documentOf, onClick, outcome, payment, visit } from './support/site.ts';
import { expect, test } from './support/test.ts';

const wordsIn = (language) => {
  const catalogue = readCatalogue(`src/protocol/language/catalogues/${language}.po`);
  return (english) => catalogue.get(english);
};

const plan = () =>
  payment({
    amount: { value: '18.600', currency: 'KWD' },
    items: [{ label: 'Tea \\u0041 {day}', quantity: 1.5, unit: 'kg', amount: '18.600' }],
    recurring: {
      interval: 'month',
      every: 2,
      amount: '1234.500',
      startDate: '2099-02-01',
      untilCancelled: true,
    },
  });

/** Words that are cut off, or stick out of the window. */
function cutOff(page) {
  return page.evaluate(() =>
    [...document.querySelectorAll('.tinguin :is(button, h2, h3, p, label, th, td, .tg-badge)')]
      .filter((each) => each.checkVisibility() && !each.closest('.tg-bar, .tg-unseen, .tg-lock'))
      .filter((each) => {
        const { left, right } = each.getBoundingClientRect();
        return left < -1 || right > innerWidth + 1 || each.scrollWidth > each.clientWidth + 1;
      })
      .map(({ textContent }) => textContent),
  );
}

test.describe('in German', () => {
  test.use({ locale: 'de-AT', returning: true });

  test('the screen has a comma and shown a point, and only that catalogue is fetched', async ({
    page,
    context,
    site,
  }) => {
    const [de, request, fetched] = [wordsIn('de'), plan(), []];
    context.on('request', (each) =>
      fetched.push(...(/assets\/([\w-]+)-.{8}\.json/.exec(each.url())?.slice(1) ?? [])),
    );
    await visit(page, site);
    const popup = await ask(page, request);
    await expect(popup.locator('.tg-total')).toHaveText('18,600 KWD');
    await expect(popup.locator('.tg-terms')).toContainText(/1234,500 KWD.*1\. Februar 2099/);
    await expect(popup.locator('html')).toHaveAttribute('lang', 'de');
    await button(popup, de('Approve')).click();
    await field(popup, de('Password')).fill('not the password');
    await button(popup, de('Unlock')).click();
    await expect(popup.getByRole('alert')).toHaveText(de('Wrong password. Try again.'));
    await field(popup, de('Password')).fill(PASSWORD);
    await button(popup, de('Unlock')).click();

    const { claims } = await verifyReceipt((await outcome(page)).value, {
      request,
      origin: site,
      key: 'first-use',
    });
    expect(claims.lang).toBe('de');
    expect(claims.shown.split('\n', 4)).toEqual([
      de('Recurring payment to'),
      'Example Books',
      '18.600 KWD',
      de('Today'),
    ]);
    expect(claims.shown).toMatch(/1234\.500 KWD.*Tea \\u0041 \{day\}\t× 1\.5 kg/s);
    expect(fetched).toEqual(['de']);
  });

  test("a site's dialog refuses the vault's password in German", async ({ page, site }) => {
    await visit(page, site);
    const popup = await onClick(page, async () => {
      const session = await openSession(tinguinUrl, 'Order');
      const views = [{ type: 'EditField', name: 'code', label: 'Code' }];
      await (await session.addWindow({ type: 'FreeDialog', title: 'Form', views })).modally();
    });
    await field(popup, 'Code').fill(PASSWORD);
    await button(popup, 'OK').click();
    await expect(popup.getByRole('alert')).toContainText('TINGUIN-Passwort');
  });

  test('default buttons, notes and errors stay English for programs', async ({ page, site }) => {
    const de = wordsIn('de');
    await visit(page, site);
    const popup = await onClick(
      page,
      async (requests) => {
        const session = await openSession(tinguinUrl, 'Settings');
        await record((await session.addWindow({ type: 'YesNoHTML', html: 'Wrap it?' })).modally());
        for (const request of requests) await record(session.requestConfirmation(request));
      },
      [{ ...payment(), tip: 1 }, documentOf('<img src=a.png>')],
    );
    await expect(popup.getByRole('tab')).toContainText('Settings');
    await button(popup, de('Cancel')).click();
    expect(await outcome(page)).toEqual({ value: 'Cancel' });
    expect((await outcome(page)).message).toBe('Invalid request: tip is not a known field.');
    await expect(popup.getByText(`⟦${de('image not shown')}⟧`)).toBeVisible();
    await approveInWindow(popup, { password: PASSWORD });
    expect(
      Buffer.from((await outcome(page)).value.split('.')[1], 'base64url').toString(),
    ).toContain('⟦image not shown⟧');
  });
});

test('the person changes the language while a request is open, and it is kept', async ({
  page,
  site,
}) => {
  const [ar, request] = [wordsIn('ar'), plan()];
  await visit(page, site);
  const popup = await ask(page, request);
  await requestOf(popup).waitFor();
  await pickMenu(popup, 'Menu', 'Options…');
  await field(popup, 'Language').selectOption('العربية');
  await expect(popup.locator('html')).toHaveAttribute('dir', 'rtl');

  const tabs = popup.getByRole('tab');
  await tabs.first().click();
  await tabs.first().press('ArrowLeft');
  await expect(tabs.last()).toBeFocused();
  await button(popup, ar('Done')).click();
  await expect(popup.locator('.tg-total bdi')).toHaveCSS('direction', 'ltr');
  await approveInWindow(popup);
  const { claims } = await verifyReceipt((await outcome(page)).value, {
    request,
    origin: site,
    key: 'first-use',
  });
  expect([claims.lang, claims.shown.split('\n')[0]]).toEqual(['ar', ar('Recurring payment to')]);
  expect(claims.shown).not.toMatch(/\p{Bidi_Control}|[٠-٩]/u);
  await expect(button(await ask(page, payment()), ar('Approve'))).toBeVisible();
});

/** Each text becomes half as long again. */
function stretched(value) {
  if (typeof value === 'string') return value.replace(/[aeiouäöü]/g, '$&$&');
  return Array.isArray(value)
    ? value.map((token) => (typeof token === 'string' ? stretched(token) : token))
    : value;
}

for (const [name, language, change] of [
  ['German', 'de'],
  ['Arabic', 'ar'],
  ['a stretched language', 'de', stretched],
]) {
  test.describe(() => {
    test.use({ locale: language, viewport: { width: 360, height: 680 } });

    test(`in ${name}, nothing is cut off at 360 px @slow`, async ({
      page,
      context,
      site,
      tinguin,
    }) => {
      const say = (english) => (change ?? String)(wordsIn(language)(english));
      if (change)
        await context.route('**/de-*.json', (route) => {
          const messages = Object.entries(
            JSON.parse(readFileSync(`dist/app${new URL(route.request().url()).pathname}`)),
          );
          return route.fulfill({
            json: Object.fromEntries(messages.map(([key, message]) => [key, change(message)])),
          });
        });
      async function look(screen, waitFor) {
        await waitFor.first().waitFor();
        await page.screenshot({ path: test.info().outputPath(`${screen}.png`) });
        expect.soft(await cutOff(page), screen).toEqual([]);
      }

      await visit(page, site);
      await page.evaluate((request) => void redirectForConfirmation(tinguinUrl, request), plan());
      await look('1-payment', page.locator('[data-guarded][aria-disabled=false]'));
      await button(page, say('Approve')).click();
      await look('2-ways', button(page, say('Use a password')));
      await button(page, say('Use a password')).click();
      await look('3-password', field(page, say('Repeat password')));
      for (const label of ['Password', 'Repeat password'])
        await field(page, say(label)).fill(PASSWORD);
      await button(page, say('Create vault')).click();
      await look('4-ending', button(page, say('Back to the site')));
      await button(page, say('Back to the site')).click();
      await page.waitForURL(`${site}/**`);

      await page.goto(tinguin);
      await button(page, say('Enter password')).click();
      await field(page, say('Password')).fill(PASSWORD);
      await button(page, say('Unlock')).click();
      await look('5-home', button(page, say('All receipts')));
      await button(page, say('All receipts')).click();
      await page
        .getByRole('tabpanel')
        .getByRole('button', { name: /Example Books/ })
        .click();
      await look('6-receipt', button(page, say('Print')));
      await pickMenu(page, say('Vault'), say('Settings'));
      await look('7-settings', page.getByRole('heading', { name: say('Ways to unlock') }));
      await pickMenu(page, say('Vault'), say('Keys'));
      await expect(
        page.locator('[lang=en]').getByRole('button', { name: 'Make a key…' }).first(),
      ).toBeVisible();
    });
  });
}
