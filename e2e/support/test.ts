import { test as base, expect } from '@playwright/test';
import frozen from '../../src/crypto/fixtures/vault-v1.json' with { type: 'json' };
import { startProgram, startSite } from './servers.ts';
import { writeRecords } from './storage.ts';

function workerServer(start) {
  return [
    async ({ tinguin }, use) => {
      const server = await start(tinguin);
      await use(server.url);
      server.stop();
    },
    { scope: 'worker' },
  ];
}

export const test = base.extend({
  tinguin: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from here.
    async ({}, use) => {
      const server = await startProgram(['dist/lib/cli.js', 'serve', '--port', '0']);
      await use(server.url);
      server.stop();
    },
    { scope: 'worker' },
  ],
  shop: workerServer((tinguin) =>
    startProgram(['examples/shop/server.js'], { SHOP_PORT: '0', TINGUIN_URL: tinguin }),
  ),
  site: workerServer(startSite),

  /** With `test.use({ returning: true })`, the browser starts with the frozen vault. */
  returning: [false, { option: true }],
  vault: [
    async ({ returning, page, tinguin }, use) => {
      if (returning) await writeRecords(page, tinguin, frozen.records);
      await use();
    },
    { auto: true },
  ],

  /** Any console error, CSP report or uncaught error fails a test, unless it is listed here. */
  tolerated: [
    async ({ context }, use) => {
      const tolerated = [];
      const problems = [];
      context.on('console', (message) => {
        if (message.type() === 'error') problems.push(message.text());
      });
      context.on('weberror', (error) => problems.push(String(error.error())));
      await use(tolerated);
      const isTolerated = (problem) => tolerated.some((pattern) => pattern.test(problem));
      expect(problems.filter((problem) => !isTolerated(problem)).slice(0, 5)).toEqual([]);
    },
    { auto: true },
  ],
});

export { expect };

/** What the browser reports as the sanitiser parses a site's styles. */
export const STYLE_REPORT = /^Applying inline style/;
