import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, statSync } from 'node:fs';
import puppeteer from 'puppeteer-core';
import { verifyReceipt } from 'tinguin/verify';
import { scratchFile } from '../support/files.ts';
import { PASSWORD, PHRASE, SEED } from '../support/person.ts';
import { documentOf, payment } from '../support/site.ts';
import { expect, test } from '../support/test.ts';

// Playwright cannot drive Debian's Firefox, so this has helpers of its own.

const SHOWN = 'not(ancestor-or-self::*[@hidden or @inert])';
const find = (page, path) =>
  page.waitForSelector(`xpath/${path}`, { visible: true, timeout: 30_000 });
const press = async (page, name) =>
  (
    await find(
      page,
      `//*[self::button or @role="menuitem"][normalize-space()="${name}"][not(@aria-disabled="true")][${SHOWN}]`,
    )
  ).click();
const type = async (page, label, text) =>
  (await find(page, `//input[@id=//label[.="${label}"]/@for]`)).type(text);

async function unlock(page) {
  await type(page, 'Password', PASSWORD);
  await press(page, 'Unlock');
}

test('in Firefox: set-up, a payment, a document, a redirect and a file round trip', async ({
  tinguin,
  site,
}) => {
  const downloads = test.info().outputPath('downloads');
  mkdirSync(downloads, { recursive: true });
  const browser = await puppeteer.launch({
    browser: 'firefox',
    executablePath: process.env.FIREFOX_PATH ?? '/usr/bin/firefox-esr',
    defaultViewport: null,
    extraPrefsFirefox: {
      'browser.download.folderList': 2,
      'browser.download.dir': downloads,
      'browser.download.alwaysOpenPanel': false,
    },
  });
  try {
    const page = await browser.newPage();
    await page.goto(site);
    const click = async (action, request) => {
      await find(page, '//button');
      await page.evaluate(
        `window.action = () => ${action}(tinguinUrl, ${JSON.stringify(request)})`,
      );
      await page.bringToFront();
      await press(page, 'Ask');
    };
    async function confirm(request, act) {
      const before = browser.targets();
      await click('requestConfirmation', request);
      const popup = await (
        await browser.waitForTarget(
          (target) => !before.includes(target) && target.url().startsWith(tinguin),
        )
      ).page();
      // The last click closes the window, which may be reported as its failure.
      const failure = await act(popup).catch((error) => error);
      await expect
        .poll(() => page.evaluate('outcomes.length'), { message: String(failure) })
        .toBe(1);
      return page.evaluate('outcomes.shift().value');
    }

    const first = payment();
    const paid = await confirm(first, async (popup) => {
      await press(popup, 'Approve');
      await (await find(popup, '//button[starts-with(., "Use a password")]')).click();
      await type(popup, 'Seed', SEED);
      await type(popup, 'Password', PASSWORD);
      await type(popup, 'Repeat password', PASSWORD);
      await type(popup, 'Security phrase', PHRASE);
      await press(popup, 'Create vault');
    });
    const { key } = await verifyReceipt(paid, { request: first, origin: site, key: 'first-use' });

    const terms = documentOf('<ol><li>Pay <s>10</s> 12</ol><p hidden>Small print');
    const approveAndUnlock = (window) => press(window, 'Approve').then(() => unlock(window));
    const signed = await verifyReceipt(await confirm(terms, approveAndUnlock), {
      request: terms,
      origin: site,
      key,
    });
    expect(signed.claims.shown).toMatch(/struck 10.*Small print/s);

    const second = payment();
    await click('redirectForConfirmation', second);
    await expect.poll(() => page.url()).toContain(tinguin);
    await approveAndUnlock(page);
    await expect
      .poll(() => page.evaluate('Boolean(window.takeRedirectResult)').catch(() => false))
      .toBe(true);
    const returned = await verifyReceipt(await page.evaluate('takeRedirectResult()'), {
      request: second,
      origin: site,
      key,
    });
    expect(returned.claims.via).toBe('redirect');

    await page.goto(tinguin);
    await press(page, 'Enter password');
    await unlock(page);
    await find(page, '//button[.="Lock now"]');
    for (const name of ['Vault', 'Files', 'Make a key…']) await press(page, name);
    await type(page, 'Name', 'Mine');
    await press(page, 'Make key');
    await find(page, '//*[.="Mine (yours)"]');
    async function convert(verb, path, result) {
      await press(page, verb);
      await (await page.$(`xpath///input[@multiple][not(ancestor::*[@hidden])]`)).uploadFile(path);
      await find(page, `//p[contains(., "KiB")][${SHOWN}]`);
      await press(page, `${verb} files`);
      await expect
        .poll(() => existsSync(result) && statSync(result).size)
        .toBeGreaterThanOrEqual(200_000);
      return result;
    }
    const plain = randomBytes(200_000);
    const cipher = await convert(
      'Encrypt',
      scratchFile('data.bin', plain),
      `${downloads}/data.bin.age`,
    );
    expect(
      readFileSync(await convert('Decrypt', cipher, `${downloads}/data.bin`)).equals(plain),
    ).toBe(true);
  } finally {
    await browser.close();
  }
});
