import { cpSync, writeFileSync } from 'node:fs';
import { chromium } from '@playwright/test';
import { build } from 'vite';
import { approve, field, PASSWORD } from '../e2e/support/person.ts';
import { startProgram } from '../e2e/support/servers.ts';
import { documentOf, onClick, outcome, payment, visit } from '../e2e/support/site.ts';
import { test } from '../e2e/support/test.ts';
import { alternate, bundle, inTurns, report } from './support/measure.ts';

test.use({ returning: 'as stored' });

/** Runs in every window: notes by the machine's clock when a request, or the blank page, is first painted. */
function notePaint() {
  window.now = () => performance.timeOrigin + performance.now();
  window.painted = new Promise((resolve) => {
    function look() {
      const isThere =
        location.pathname === '/blank.html'
          ? document.body
          : document.querySelector('[aria-label=Request]')?.textContent;
      if (isThere) setTimeout(() => resolve(now()));
      else requestAnimationFrame(look);
    }
    requestAnimationFrame(look);
  });
}

async function untilPainted(page, action, argument) {
  const popup = await onClick(
    page,
    `(argument) => { window.clickedAt = now(); return (${action})(argument) }`,
    argument,
  );
  await popup.waitForURL(/^http/, { waitUntil: 'commit' });
  const time =
    (await popup.evaluate(() => window.painted)) - (await page.evaluate(() => window.clickedAt));
  await popup.close();
  await outcome(page);
  return time;
}

const asking = (page, request) => () =>
  untilPainted(page, (request) => requestConfirmation(tinguinUrl, request), request);

const windowTest = test.extend({
  /** A profile on disk, as a returning person has. A private one keeps no compiled code. */
  async context({ launchOptions }, use) {
    const context = await chromium.launchPersistentContext(test.info().outputPath('profile'), {
      ...launchOptions,
      // Under a debugger, the errors that React makes as it loads have V8 parse the script again for
      // their line numbers. A person's browser does not. This has it note them the first time.
      args: [...launchOptions.args, '--js-flags=--no-enable-lazy-source-positions'],
      viewport: null,
      serviceWorkers: 'allow',
    });
    await use(context);
    await context.close();
  },
  /** A copy of the app with two pages more, under the real server. */
  tinguin: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from here.
    async ({}, use, { project }) => {
      const folder = `${project.outputDir}/dist`;
      cpSync('dist', folder, { recursive: true });
      writeFileSync(
        `${folder}/app/blank.html`,
        '<!doctype html><link rel="icon" href="/icon.svg"><body>',
      );
      await build({
        configFile: false,
        root: 'bench/peers/floor',
        base: './',
        logLevel: 'error',
        build: { outDir: `${folder}/app/assets/floor` },
      });
      const server = await startProgram([`${folder}/lib/cli.js`, 'serve', '--port', '0']);
      await use(server.url);
      server.stop();
    },
    { scope: 'worker' },
  ],
});

windowTest.beforeEach(async ({ page, context, site, tinguin }) => {
  await context.addInitScript(notePaint);
  await page.goto(tinguin);
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  await visit(page, site);
});

windowTest('a payment appears', async ({ page }) => {
  const opening = (path) => () =>
    untilPainted(
      page,
      async (path) => void open(tinguinUrl + path, '_blank', 'popup,width=440,height=680'),
      path,
    );
  const [ours, blank, floor] = await inTurns(
    25,
    [asking(page, payment()), opening('/blank.html'), opening('/assets/floor/index.html')],
    4,
  );
  report('Click until painted, beside a blank popup', [ours, blank], 'ms', 'at most 1.75');
  report(
    'React, zustand and DOMPurify alone, beside a blank popup',
    [floor, blank],
    'ms',
    'no target',
  );
});

windowTest('a receipt follows the password', async ({ page }) => {
  async function ours() {
    const popup = await onClick(
      page,
      async (request) => (await requestConfirmation(tinguinUrl, request), now()),
      payment(),
    );
    await approve(popup);
    await field(popup, 'Password').fill(PASSWORD);
    const enteredAt = await popup.evaluate(() => {
      const time = now();
      [...document.querySelectorAll('button')]
        .find(({ textContent }) => textContent === 'Unlock')
        .click();
      return time;
    });
    const { value } = await outcome(page);
    await popup.close();
    return value - enteredAt;
  }
  const code = await bundle('bench/peers/argon2-worker.js');
  const alone = () =>
    page.evaluate(
      async ([code, password]) => {
        const began = now();
        const worker = new Worker(URL.createObjectURL(new Blob([code])));
        worker.postMessage(password);
        await new Promise((resolve) => (worker.onmessage = resolve));
        worker.terminate();
        return now() - began;
      },
      [code, PASSWORD],
    );
  report(
    'Password until receipt, beside Argon2id alone',
    await alternate(11, ours, alone),
    'ms',
    'at most 1.2',
  );
});

windowTest('a large document appears', async ({ page }) => {
  const section = `<h2>A clause</h2><p>${'The buyer may return <b>any</b> book within thirty days, and say why. '.repeat(8)}</p>
    <ol><li>By post<li>By hand</ol><table><tr><th>Book<th>Price<tr><td>Atlas<td>42.50</table>`;
  const sized = (bytes) =>
    asking(page, documentOf(section.repeat((bytes - 300) / JSON.stringify(section).length)));
  report(
    'A 2 MiB document, beside 200 KiB',
    await alternate(5, sized(2 ** 21), sized(200 * 1024)),
    'ms',
    'at most 12',
  );
});
