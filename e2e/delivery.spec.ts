import { approve, button, field, requestOf, unlock } from './support/person.ts';
import { ask, closed, onClick, outcome, payment, visit } from './support/site.ts';
import { storedIn } from './support/storage.ts';
import { expect, test } from './support/test.ts';

test.use({ returning: true });

const costing = (value) => payment({ amount: { value, currency: 'EUR' } });
const countReceipts = async (context, tinguin) =>
  Object.keys(await storedIn(context, tinguin)).filter((id) => id.includes('/receipt/')).length;

function useReleasedClient(page) {
  const file = {
    path: 'e2e/fixtures/client-v1.js',
    headers: { 'Access-Control-Allow-Origin': '*', 'Content-Type': 'text/javascript' },
  };
  return page.route('**/client.js', (route) => route.fulfill(file));
}

/** The site withdraws its request after the window has sent the receipt, and before the page reads it. */
function abortAsReceiptArrives(page) {
  return page.addInitScript(() => {
    const { set } = Object.getOwnPropertyDescriptor(MessagePort.prototype, 'onmessage');
    Object.defineProperty(MessagePort.prototype, 'onmessage', {
      set(handler) {
        set.call(this, (event) => {
          if (event.data.type === 'result') window.withdrawal.abort();
          handler(event);
        });
      },
    });
  });
}

for (const [client, words] of [
  ['this', 'The site did not take your receipt'],
  ['the released', 'You signed; the site may have it'],
]) {
  test(`with ${client} client, an abort that crosses the receipt is told truly, and the copy is kept`, async ({
    page,
    context,
    site,
    tinguin,
  }) => {
    const before = await countReceipts(context, tinguin);
    if (client !== 'this') await useReleasedClient(page);
    await abortAsReceiptArrives(page);
    await visit(page, site);
    const popup = await ask(page, payment());
    await approve(popup);
    await unlock(popup);
    await expect(popup.getByRole('heading', { name: words })).toBeVisible();
    expect(await outcome(page)).toMatchObject({ code: 'aborted' });
    expect(await countReceipts(context, tinguin)).toBe(before + 1);
  });
}

test('the released client still gets its receipt, and the window still closes by itself', async ({
  page,
  site,
}) => {
  await useReleasedClient(page);
  await visit(page, site);
  const popup = await ask(page, payment());
  await approve(popup);
  await unlock(popup);
  expect((await outcome(page)).value).toMatch(/^ey/);
  await closed(popup);
});

test('a page that stalls before the handshake is waited for', async ({ page, site }) => {
  await page.addInitScript(() => {
    const held = [];
    const hold = (event) => (held.push(event), event.stopImmediatePropagation());
    addEventListener('message', hold);
    window.wake = () => {
      removeEventListener('message', hold);
      for (const { data, origin, source } of held) {
        dispatchEvent(
          Object.defineProperty(new MessageEvent('message', { data, origin }), 'source', {
            value: source,
          }),
        );
      }
    };
  });
  await visit(page, site);
  const popup = await ask(page, payment());
  await expect(popup.getByText('Its page is busy or asleep')).toBeVisible();
  await expect(button(popup, 'Close this window')).toBeHidden();
  await page.evaluate(() => window.wake());
  await expect(requestOf(popup)).toContainText('42.50');
});

for (const within of ['alone', 'in a session']) {
  test(`a request ${within} is replaced after abort, and otherwise stays and says so @slow`, async ({
    page,
    site,
  }) => {
    await visit(page, site);
    const popup = await onClick(
      page,
      async ([request, within]) => {
        const session = within !== 'alone' && (await openSession(tinguinUrl, 'Order'));
        window.confirmIt = (request) => {
          const { signal } = (window.withdrawal = new AbortController());
          return record(
            session
              ? session.requestConfirmation(request, { signal })
              : requestConfirmation(tinguinUrl, request, { signal }),
          );
        };
        void window.confirmIt(request);
        window.first = window.withdrawal;
        await new Promise(() => undefined);
      },
      [costing('900.00'), within],
    );
    await expect(button(popup, 'Approve')).toBeEnabled();

    await page.evaluate((request) => void window.confirmIt(request), costing('9.00'));
    expect(await outcome(page)).toMatchObject({ code: 'busy' });
    await expect(popup.getByRole('alert')).toContainText('earlier request');
    await expect(requestOf(popup)).toContainText('900.00');

    await approve(popup);
    await field(popup, 'Password').pressSequentially('ping');
    await popup.evaluate(() => {
      new MutationObserver(() => {
        if (document.querySelector('.tg-total')?.textContent.startsWith('9.00'))
          window.atFirst ??= document.querySelector('[data-guarded]').ariaDisabled;
      }).observe(document.body, { childList: true, subtree: true });
    });
    await page.evaluate(
      (request) => (window.first.abort(), void window.confirmIt(request)),
      costing('9.00'),
    );
    expect(await outcome(page)).toMatchObject({ code: 'aborted' });
    await expect(requestOf(popup)).toContainText(/(?<!\d)9\.00/);
    await expect(popup.getByRole('alert')).toContainText('has changed its request');
    expect(await popup.evaluate(() => window.atFirst)).toBe('true');
    await approve(popup);
    await unlock(popup);
    expect((await outcome(page)).value).toMatch(/^ey/);
  });
}

test("a fast clock is corrected by TINGUIN's host, which a usual request does not ask", async ({
  page,
  context,
  site,
}) => {
  const asked = [];
  context.on('request', (request) => request.method() === 'HEAD' && asked.push(request.url()));
  await visit(page, site);
  let popup = await ask(page, payment());
  await expect(button(popup, 'Approve')).toBeEnabled();
  await popup.close();
  await outcome(page);
  expect(asked).toEqual([]);

  await context.addInitScript(() => {
    const { now } = Date;
    Date.now = () => now() + 3_600_000;
  });
  popup = await ask(page, payment());
  await approve(popup);
  await unlock(popup);
  const claims = JSON.parse(Buffer.from((await outcome(page)).value.split('.')[1], 'base64url'));
  expect(Math.abs(claims.iat - Date.now() / 1000)).toBeLessThan(60);
  await closed(popup);

  await ask(page, { ...payment(), expiresAt: new Date(Date.now() - 60_000).toISOString() });
  expect(await outcome(page)).toMatchObject({ code: 'expired' });
});
