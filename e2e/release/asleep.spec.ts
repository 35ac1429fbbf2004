import { generateKeyPairSync } from 'node:crypto';
import { createSealedHandler } from 'tinguin/statements';
import { startSite } from '../support/servers.ts';
import { payment } from '../support/site.ts';
import { expect, press, test, textOf, unlock } from '../support/sleepy-site.ts';

const outcomesOf = ({ page }) => page.evaluate('outcomes');

async function ask(site, call) {
  const opened = site.nextWindow();
  await site.run(call);
  return opened;
}

for (const way of ['goes back to the site', 'closes the window']) {
  test(`the page is frozen, and the person ${way}: the receipt arrives`, async ({ openSite }) => {
    const site = await openSite();
    const popup = await ask(site, `requestConfirmation(tinguinUrl, ${JSON.stringify(payment())})`);
    await popup.waitForSelector('.tg-total');
    await site.freeze();
    await press(popup, 'Approve');
    await unlock(popup);
    await expect.poll(() => textOf(popup)).toContain('Go back to the site to finish');
    if (way === 'closes the window') await popup.close();
    await site.wake();
    await expect.poll(() => outcomesOf(site)).toEqual([{ value: expect.stringMatching(/^ey/) }]);
    await expect.poll(() => popup.isClosed()).toBe(true);
  });

  test(`the page is frozen, and the person ${way}: a sealed request ends the same for all`, async ({
    openSite,
    tinguin,
  }) => {
    const accepted = [];
    const order = {
      request: payment,
      key: 'first-use',
      sessionKey: 'first-use',
      accept: (answer) => (accepted.push(answer), 'thanks'),
    };
    const server = await startSite(tinguin, (request) => handler.handle(request, order));
    const key = generateKeyPairSync('ed25519').privateKey.export({ type: 'pkcs8', format: 'pem' });
    const handler = await createSealedHandler({ origin: server.url, key });
    const site = await openSite(server.url);
    const popup = await ask(site, "requestSealed(tinguinUrl, '/sealed')");
    await unlock(popup);
    await press(popup, 'Accept key');
    await popup.waitForSelector('.tg-total');
    await site.freeze();
    // Any time limit of up to two minutes now runs out in a moment.
    await popup.evaluate(() => {
      const { setTimeout } = window;
      window.setTimeout = (work, ms) => setTimeout(work, ms > 5000 && ms <= 120_000 ? 100 : ms);
    });
    await press(popup, 'Approve');
    await expect.poll(() => textOf(popup)).toContain('Go back to the site to finish');
    expect(accepted).toEqual([]);
    if (way === 'closes the window') await popup.close();
    await site.wake();
    await expect.poll(() => outcomesOf(site)).toEqual([{ value: 'thanks' }]);
    expect(accepted).toHaveLength(1);
    await expect.poll(() => popup.isClosed()).toBe(true);
    server.stop();
  });
}

test('through the back-forward cache, Back gives closed and Forward no request', async ({
  openSite,
}) => {
  const { page, run } = await openSite();
  await page.evaluate(() =>
    addEventListener('pageshow', ({ persisted }) => sessionStorage.setItem('kept', persisted)),
  );
  await page.evaluateOnNewDocument(() =>
    addEventListener('load', () => window.record?.(window.takeRedirectResult())),
  );
  await run(`redirectForConfirmation(tinguinUrl, ${JSON.stringify(payment())})`);
  await page.waitForSelector('.tg-total');
  const read = (expression) => page.evaluate(expression).catch(() => undefined);
  await read('history.back()');
  await expect.poll(() => read('outcomes')).toMatchObject([{ code: 'closed' }]);
  expect(await read('sessionStorage.kept')).toBe('true');
  await read('history.forward()');
  await expect.poll(() => read('document.body.innerText')).toContain('This request is over');
  expect(await read('document.body.innerText')).not.toContain('Approve');
});
