import * as library from 'tinguin';
import { failuresOf, nistCases } from '../test-support/nist.ts';
import { hasNoVectors } from '../test-support/vectors.ts';
import { expect, test } from './support/host.ts';
import { button, field, PHRASE, pickMenu, setUp, tab, unlock } from './support/person.ts';
import { startServer } from './support/servers.ts';

test('in Node, with no DOM, sessions and the lock work', async () => {
  const { TinguinManager } = library;
  await TinguinManager.init();
  const order = [];
  const sessions = ['A', 'B'].map(TinguinManager.newSession);
  await Promise.all(
    sessions.map((session) =>
      session.withLock(async () => {
        order.push(session.name);
        await Promise.resolve();
        order.push(session.name);
      }),
    ),
  );
  expect(order).toEqual(['A', 'A', 'B', 'B']);
});

test('no style reaches the host page', async ({ page }) => {
  const [withSheet, without] = await page.evaluate(() => {
    const styles = () =>
      [...document.querySelectorAll('html, body, #own, #own *')].map((element) =>
        [...element.computedStyleMap()].join(),
      );
    const before = styles();
    for (const sheet of document.styleSheets) sheet.disabled = true;
    return [before, styles()];
  });
  expect(withSheet).toEqual(without);
});

test('typed text, scroll position and focus survive a switch', async ({ page }) => {
  await page.evaluate(() => {
    const dialog = new tinguin.FreeDialog('Long');
    for (let i = 0; i < 40; i++) dialog.addEditField(`Field ${i}`);
    tinguin.TinguinManager.newSession('One').addWindow(dialog);
    tinguin.TinguinManager.newSession('Two').addWindow(new tinguin.ConfirmHTML('Elsewhere'));
  });
  const input = field(page, 'Field 30');
  await input.fill('kept');
  const before = await input.boundingBox();
  await tab(page, 'Two').click();
  await expect(page.getByText('Elsewhere')).toBeVisible();
  await expect(input).toBeHidden();
  await pickMenu(page, 'Sessions', 'One');
  await expect(input).toBeFocused();
  await expect(input).toHaveValue('kept');
  expect(await input.boundingBox()).toEqual(before);
});

test('a session that takes the lock leaves a typing person alone', async ({ page }) => {
  await page.clock.install();
  await page.evaluate(() => void tinguin.TinguinManager.newSession('One'));
  await field(page, 'Search').pressSequentially('pen');
  await page.evaluate(async () => {
    const session = tinguin.TinguinManager.newSession('Two');
    await session.acquire();
    session.addWindow(new tinguin.YesNoHTML('Now?'));
  });
  await expect(tab(page, 'Two')).toHaveAttribute('aria-selected', 'false');
  await expect(field(page, 'Search')).toBeFocused();
  await page.clock.fastForward(5000);
  await expect(page.getByText('Now?')).toBeVisible();
});

test('the bar stays usable with 200 sessions, at 360 px', async ({ page }) => {
  await page.setViewportSize({ width: 360, height: 640 });
  await page.evaluate(() => {
    for (let i = 1; i <= 200; i++) tinguin.TinguinManager.newSession(`Order ${i}.`);
  });
  expect((await page.getByRole('tablist').boundingBox()).height).toBeLessThan(70);
  await tab(page, 'Order 1.').press('End');
  await page.keyboard.press('ArrowLeft');
  await expect(tab(page, 'Order 199.')).toBeFocused();
  await expect(tab(page, 'Order 199.')).toBeInViewport({ ratio: 0.95 });
  await pickMenu(page, 'Sessions', 'Order 120.');
  await expect(tab(page, 'Order 120.')).toBeInViewport({ ratio: 0.95 });
});

test('Enter, still down from one dialog, does not answer the next', async ({ page }) => {
  await page.evaluate(() => {
    const session = tinguin.TinguinManager.newSession('Test');
    const dialog = new tinguin.YesNoHTML('Sure?');
    session.addWindow(dialog);
    window.answers = [];
    const ask = () => dialog.modally().then((label) => void (answers.push(label), ask()));
    void ask();
  });
  await button(page, 'OK').focus();
  for (let i = 0; i < 3; i++) await page.keyboard.down('Enter');
  await page.keyboard.up('Enter');
  await button(page, 'Cancel').dblclick();
  expect(await page.evaluate(() => answers)).toEqual(['OK', 'Cancel']);
});

test('a page is fetched without credentials, and a failure is shown', async ({
  page,
  context,
  host,
  tolerated,
}) => {
  tolerated.push(/404/);
  await context.addCookies([{ name: 'secret', value: '1', url: host }]);
  const server = await startServer(({ headers }, response) => {
    response.writeHead(200, { 'Access-Control-Allow-Origin': '*', 'Content-Type': 'text/html' });
    response.end(`<p>Got: ${headers.cookie} ${headers.referer}</p><script>x()</script>`);
  });
  const load = (url) =>
    page.evaluate((url) => {
      window.doc ??= new tinguin.HTMLDoc('Page');
      if (!window.session) (window.session = tinguin.TinguinManager.newSession('T')).addWindow(doc);
      return doc.HTMLFromUrl(url);
    }, url);
  await load(server.url);
  server.stop();
  await expect(page.getByText('Got: undefined undefined')).toBeVisible();
  await expect(page.getByRole('note')).toContainText('<script>');
  const sent = page.waitForRequest(/missing/);
  await load('missing.html');
  expect(await (await sent).allHeaders()).not.toHaveProperty('cookie');
  await expect(page.getByRole('alert')).toContainText('status 404');
});

test("tinguin/vault gives an app the vault's prompts", async ({ page }) => {
  const init = () =>
    page.evaluate(() => CryptoMan.init({ prompts: vaultDialogs(tinguin.TinguinManager) }));
  await Promise.all([init(), setUp(page)]);
  await page.evaluate(async () => {
    window.sealed = await CryptoMan.masterKeyEncrypt(Uint8Array.of(7));
    CryptoMan.lock();
  });
  await expect(page.getByText(PHRASE)).toBeVisible();
  await Promise.all([init(), unlock(page)]);
  expect(await page.evaluate(async () => [...(await CryptoMan.masterKeyDecrypt(sealed))])).toEqual([
    7,
  ]);
});

test('CryptoMan does in Chromium all that whichAlgs names, and can ask for a key', async ({
  page,
}) => {
  const init = page.evaluate(() =>
    CryptoMan.init({ prompts: vaultDialogs(tinguin.TinguinManager) }),
  );
  await Promise.all([init, setUp(page)]);
  const results = await page.evaluate(async () => {
    const man = CryptoMan;
    const pair = (name) => man.generatePubKeyPair(name, /RSA/.test(name) ? { bits: 2048 } : {});
    const trials = [
      async (name) => {
        const key = await man.generateSymKey(name);
        return (
          new TextDecoder().decode(await man.decipher(await man.encipher('m', key), key)) === 'm'
        );
      },
      async (name) => {
        const key = await man.generateSymKey(name);
        return man.verifyMAC('m', await man.generateMAC('m', key), key);
      },
      async (name) => {
        const { secKeyInfo, pubKeyInfo } = await pair(name);
        const { cipher, convKeyInfo } = await man.pkEncipher({ makeConvKey: true }, pubKeyInfo);
        return (await man.pkDecipher(cipher, secKeyInfo)).fingerprint === convKeyInfo.fingerprint;
      },
      async (name) => {
        const { secKeyInfo, pubKeyInfo } = await pair(name);
        return man.verifySignature('m', await man.generateSignature('m', secKeyInfo), pubKeyInfo);
      },
      async (name) =>
        `${await man.generateHash(name, 'm')}` ===
        `${await man.generateHash(name, new Blob(['m']))}`,
    ];
    const results = [];
    for (const [service, trial] of trials.entries()) {
      for (const name of await man.whichAlgs(service)) results.push((await trial(name)) || name);
    }
    return results;
  });
  expect(results).toEqual(Array(17).fill(true));

  const asked = page.evaluate(() => CryptoMan.generatePubKeyPair({ signing: false }));
  await button(page, 'Make key').click();
  expect((await asked).pubKeyInfo.algorithm).toBe('HPKE-X25519');
});

test('every AES and TDES vector passes in Chromium', async ({ page }) => {
  test.skip(hasNoVectors);
  expect(await page.evaluate(`(${failuresOf})(legacy, ${JSON.stringify(nistCases())})`)).toEqual(
    [],
  );
});
