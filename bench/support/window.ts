import { cpSync, writeFileSync } from 'node:fs';
import { chromium } from '@playwright/test';
import { build } from 'vite';
import { startProgram } from '../../e2e/support/servers.ts';
import { onClick, outcome } from '../../e2e/support/site.ts';
import { test } from '../../e2e/support/test.ts';

/** Runs in every window: notes by the machine's clock when a request, or the blank page, is first painted. */
export function notePaint() {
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

export async function untilPainted(page, action, argument, look = undefined) {
  const popup = await onClick(
    page,
    `(argument) => { window.clickedAt = now(); return (${action})(argument) }`,
    argument,
  );
  await popup.waitForURL(/^http/, { waitUntil: 'commit' });
  const time =
    (await popup.evaluate(() => window.painted)) - (await page.evaluate(() => window.clickedAt));
  await look?.(popup);
  await popup.close();
  await outcome(page);
  return time;
}

export const asking = (page, request) => () =>
  untilPainted(page, (request) => requestConfirmation(tinguinUrl, request), request);

export const windowTest = test.extend({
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
