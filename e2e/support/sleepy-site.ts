import puppeteer from 'puppeteer-core';
import { findChromium } from '../../scripts/chromium.js';
import frozen from '../../src/vault/fixtures/vault-v1.json' with { type: 'json' };
import { PASSWORD } from './person.ts';
import { quickVault } from './quick-vault.ts';
import { putRecords } from './storage.ts';
import { test as base } from './test.ts';

// Playwright keeps every page awake and turns the back-forward cache off, so these tests use puppeteer.

export const textOf = (page) => page.evaluate(() => document.body.innerText);

/** Clicks a button once it takes clicks. The click may close the window. */
export async function press(page, name) {
  const found = await page.waitForSelector(
    `xpath///button[normalize-space()="${name}"][not(@aria-disabled="true")][not(ancestor-or-self::*[@hidden or @inert])]`,
  );
  await found.click().catch((error) => {
    if (!/closed|detached/i.test(error.message)) throw error;
  });
}

export async function unlock(page) {
  await (await page.waitForSelector('.tg-prompt input[type=password]')).focus();
  await page.keyboard.sendCharacter(PASSWORD);
  await press(page, 'Unlock');
}

/** A returning person's browser, with a site's page that can be frozen as a phone does it. */
async function openSite(browser, site, tinguin) {
  const context = await browser.createBrowserContext();
  const page = await context.newPage();
  await page.goto(`${tinguin}/icon.svg`);
  await page.evaluate(putRecords, JSON.stringify(await quickVault(frozen)));
  await page.goto(site);
  const devtools = await page.createCDPSession();
  return {
    page,
    freeze: () => devtools.send('Page.setWebLifecycleState', { state: 'frozen' }),
    wake: () => devtools.send('Page.setWebLifecycleState', { state: 'active' }),
    /** Runs a call of the client's as a click would, and records how it ends. */
    run: (call) =>
      devtools.send('Runtime.evaluate', { expression: `void record(${call})`, userGesture: true }),
    nextWindow: () => new Promise((resolve) => page.once('popup', resolve)),
    close: () => context.close(),
  };
}

export const test = base.extend({
  async openSite({ site, tinguin }, use) {
    const browser = await puppeteer.launch({
      executablePath: await findChromium(),
      defaultViewport: null,
      args: [
        '--disable-gpu',
        '--host-resolver-rules=MAP localhost 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
        ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
      ],
    });
    await use((url = site) => openSite(browser, url, tinguin));
    await browser.close();
  },
});
export { expect } from './test.ts';
