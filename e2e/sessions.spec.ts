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
  unlock,
} from './support/person.ts';
import { closed, decode, formOf, onClick, outcome, payment, visit } from './support/site.ts';
import { expect, test } from './support/test.ts';

test.beforeEach(({ page, site }) => visit(page, site));

/** Leaves the session in the page's `order`. */
async function openOrder(page) {
  const popup = await onClick(
    page,
    async () => void (window.order = await openSession(tinguinUrl, 'Order')),
  );
  await outcome(page);
  return popup;
}
const dialog = (popup, name) => popup.getByRole('dialog', { name, exact: true });

test('on a first visit, a session needs no vault until its request is approved', async ({
  page,
}) => {
  const popup = await openOrder(page);
  await page.evaluate(() => order.addWindow({ type: 'HTMLDoc', title: 'Hello', html: 'Welcome' }));
  await expect(popup.getByText('Welcome')).toBeVisible();
  await page.evaluate((request) => void record(order.requestConfirmation(request)), payment());
  await approve(popup);
  await setUp(popup);
  expect(await outcome(page)).toEqual({ value: expect.stringMatching(/^ey/) });
  await expect(popup.getByText('Above is your security mark')).toBeVisible();
});

test.describe('for a returning person', () => {
  test.use({ returning: true });

  test('a site adds, updates, awaits and removes each kind of window', async ({ page, site }) => {
    const popup = await openOrder(page);
    await page.evaluate(async () => {
      window.doc = await order.addWindow(
        { type: 'HTMLDoc', title: 'Doc', html: 'old' },
        'AUTO_PLACE_VERT',
      );
      window.question = await order.addWindow(
        { type: 'YesNoHTML', html: 'Sure?' },
        'AUTO_PLACE_VERT',
      );
      record(question.modally());
      await doc.update({ title: 'Basket', html: 'new <button>x</button>' });
      await question.update({ html: 'Really?', buttons: ['Yes', 'No'] });
      await order.setStatusText('One');
      await order.addStatusText(' two\u202e');
    });
    await expect(tab(popup, 'Order')).toContainText(site);
    await expect(dialog(popup, 'Basket')).toContainText(/<button>.*new/);
    await expect(popup.getByText('The site says: One two⟦U+202E⟧')).toBeVisible();
    await expectAccessible(popup, 'A session');
    await button(dialog(popup, 'Question'), 'No').click();
    expect(await outcome(page)).toEqual({ value: 'No' });

    await page.evaluate(async () => {
      await order.removeAllWindows();
      const bar = await order.addWindow(
        { type: 'ProgressBar', title: 'Work', cancel: true },
        'AUTO_PLACE_CENTER',
      );
      record(bar.modally());
      for (let i = 0; i <= 100_000; i++) bar.update({ percentage: i / 2000 });
      await bar.update({ action: 'Half way' });
    });
    await expect(dialog(popup, 'Work')).toContainText('Half way50%');
    await button(popup, 'Cancel').click();
    expect(await outcome(page)).toEqual({ value: 'Cancel' });

    await page.evaluate(async () => {
      const message = await order.addWindow({ type: 'ConfirmHTML', html: 'Bye' });
      record(message.modally());
      await order.removeWindow(message);
    });
    expect(await outcome(page)).toMatchObject({ code: 'closed' });
    await page.evaluate(() => order.end());
    await closed(popup);
  });

  test("a dialog sends nothing when cancelled, and never the vault's password", async ({
    page,
  }) => {
    const popup = await openOrder(page);
    await page.evaluate(async () => {
      const views = [{ type: 'EditField', name: 'code', label: 'Code', value: '#' }];
      const form = await order.addWindow({ type: 'FreeDialog', title: 'Form', views });
      window.askAgain = (error) =>
        void record(
          form
            .update({ error })
            .then(form.modally)
            .then((label) => [label, form.getResult()]),
        );
      askAgain();
    });
    await field(popup, 'Code').fill(`#${PASSWORD}`);
    await button(popup, 'OK').click();
    await expect(popup.getByRole('alert')).toContainText('You typed your TINGUIN password');
    await expect(popup.getByText('Locked', { exact: true })).toBeVisible();
    await button(popup, 'Cancel').click();
    expect(await outcome(page)).toEqual({ value: ['Cancel', {}] });

    await page.evaluate(() => askAgain('Try again'));
    await expect(popup.getByRole('alert')).toHaveText('Try again');
    await field(popup, 'Code').fill('#12345678');
    await button(popup, 'OK').click();
    expect(await outcome(page)).toEqual({ value: ['OK', { code: '#12345678' }] });
  });

  test('a signed request stays on top, and the site cannot touch it', async ({ page, site }) => {
    const popup = await openOrder(page);
    await page.evaluate((request) => void record(order.requestConfirmation(request)), payment());
    await requestOf(popup).waitFor();
    await page.evaluate(async (request) => {
      await record(order.requestConfirmation(request));
      await record(order.release());
      await order.removeAllWindows();
      await order.addWindow(
        { type: 'HTMLDoc', title: 'Cover', html: 'Only 1 EUR' },
        'AUTO_PLACE_VERT',
      );
    }, payment());
    expect([await outcome(page), await outcome(page)]).toMatchObject([
      { code: 'busy' },
      { code: 'invalid-request' },
    ]);
    await approve(popup);
    await unlock(popup);
    expect(decode((await outcome(page)).value).claims).toMatchObject({ aud: site, via: 'popup' });
    await expect(popup.getByText('First request')).toBeHidden();
  });

  test('nothing that a site does moves the focus from a person who types', async ({ page }) => {
    const popup = await openOrder(page);
    await popup.clock.install();
    await page.evaluate(() =>
      order.addWindow({
        type: 'FreeDialog',
        title: 'Form',
        views: [{ type: 'EditField', name: 'a', label: 'Name' }],
      }),
    );
    await field(popup, 'Name').pressSequentially('Pin');
    await popup.clock.pauseAt(Date.now() + 1000);
    await page.evaluate(async (request) => {
      record(order.requestConfirmation(request));
      await order.addWindow({ type: 'YesNoHTML', html: 'Now?' }, 'AUTO_PLACE_CENTER');
      const other = await openSession(tinguinUrl, 'Other');
      record(other.acquire());
    }, payment());
    await tab(popup, 'Other').waitFor();
    await popup.keyboard.type('gu');
    await expect(field(popup, 'Name')).toHaveValue('Pingu');
    await popup.clock.fastForward(5000);
    await popup.clock.resume();
    await expect(requestOf(popup)).toBeVisible();
  });

  test('a site that holds the lock cannot trap the person', async ({ page }) => {
    const popup = await openOrder(page);
    await page.evaluate(async () => {
      await order.acquire();
      window.second = await openSession(tinguinUrl, 'Second');
      record((await order.addWindow({ type: 'ConfirmHTML', html: 'Stay' })).modally());
      record(second.acquire());
    });
    await pickMenu(popup, 'Vault', 'Home');
    await page.evaluate(() => order.acquire());
    await expect(tab(popup, 'Home')).toHaveAttribute('aria-selected', 'true');
    await tab(popup, 'Order').click();
    await button(popup, 'End session').click();
    await page.waitForFunction(() => order.signal.aborted && outcomes.length === 2);
    expect(await page.evaluate(() => outcomes.map(({ code }) => code).sort())).toEqual([
      'closed',
      undefined,
    ]);
    await page.reload();
    await expect(popup.getByRole('tab')).toHaveText(['Home']);
  });

  test('a request that came in the background is shown whole, and must be read', async ({
    page,
  }) => {
    const popup = await openOrder(page);
    await pickMenu(popup, 'Vault', 'Home');
    const value = `Thanks${' '.repeat(300)}I owe 5000`;
    const html = `<table>${`<tr>${'<td>Column123456'.repeat(12)}`.repeat(5)}</table>`;
    const request = formOf(
      { type: 'EditField', name: 'a', label: 'Note', value },
      { type: 'HTMLText', html },
    );
    await page.evaluate((request) => void record(order.requestForm(request)), request);
    await expect(tab(popup, 'Order')).toHaveAccessibleDescription(/waits for your answer/);
    await tab(popup, 'Order').click();
    await expect(requestOf(popup).getByText('I owe 5000')).toBeVisible();
    await expect(button(popup, 'Approve')).toHaveAccessibleDescription(/Scroll to the end/);
  });

  test('a call that is withdrawn as it succeeds leaves no lock and no session @windows', async ({
    page,
  }) => {
    const popup = await openOrder(page);
    await page.evaluate(async () => {
      const second = await openSession(tinguinUrl, 'Second');
      const stop = new AbortController();
      const { signal } = stop;
      const calls = [order.acquire({ signal }), openSession(tinguinUrl, 'Third', { signal })];
      await new Promise((resolve) => queueMicrotask(() => queueMicrotask(resolve)));
      // The results arrive, and wait in the page's queue.
      for (const until = Date.now() + 500; Date.now() < until;);
      stop.abort();
      await Promise.allSettled(calls);
      await second.acquire();
    });
    await expect(popup.getByRole('tab')).toHaveText([/Order/, /Second/]);
  });

  test('32 sessions and 32 windows work, and one more is busy', async ({ page }) => {
    const popup = await openOrder(page);
    await page.evaluate(async () => {
      const repeat = (length, call) => Promise.all(Array.from({ length }, (_, i) => call(i)));
      const add = (i) => order.addWindow({ type: 'HTMLDoc', title: `W${i}`, html: 'x' });
      await repeat(31, (i) => openSession(tinguinUrl, `S${i}`));
      await record(openSession(tinguinUrl, 'More'));
      await repeat(32, add);
      await record(add(32));
    });
    for (const words of ['32 sessions', '32 windows']) {
      expect(await outcome(page)).toEqual({
        code: 'busy',
        message: expect.stringContaining(words),
      });
    }
    await expect(popup.getByRole('dialog')).toHaveCount(32);
    await tab(popup, 'S30').click();
    await expect(popup.getByRole('dialog')).toHaveCount(0);
  });
});
