import { test as base, expect } from '@playwright/test';
import frozen from '../../src/vault/fixtures/vault-v1.json' with { type: 'json' };
import { runTinguin } from './files.ts';
import { Provider } from './passkeys.ts';
import { quickVault } from './quick-vault.ts';
import { startProgram, startSite } from './servers.ts';
import { writeRecords } from './storage.ts';

async function serving(starting, use) {
  const server = await starting;
  await use(server.url);
  server.stop();
}

const forWorker = (fixture) => [fixture, { scope: 'worker' }];

export const test = base.extend({
  /** A certificate authority. */
  ca: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from here.
    async ({}, use, { project, workerIndex }) => {
      const folder = `${project.outputDir}/ca-${workerIndex}`;
      const env = { DATABASE_URL: '', TINGUIN_CA_PASSPHRASE: 'for the tests' };
      const server = await startProgram(
        ['dist/lib/cli.js', 'ca', '--port', '0', '--data', folder],
        env,
      );
      const [token, fingerprint] = server.output().match(/(?<=: )\S+/g);
      const command = (...args) =>
        runTinguin(['ca', ...args, '--data', folder], { env: { ...process.env, ...env } }).stdout;
      await use({ url: server.url, token, fingerprint, command });
      server.stop();
    },
    { scope: 'worker' },
  ],
  tinguin: forWorker(({ ca }, use) =>
    serving(startProgram(['dist/lib/cli.js', 'serve', '--port', '0', '--ca', ca.url]), use),
  ),
  shop: forWorker(({ tinguin, ca }, use, { project, workerIndex }) =>
    serving(
      startProgram(['examples/shop/server.js'], {
        SHOP_PORT: '0',
        TINGUIN_URL: tinguin,
        CA_URL: ca.url,
        SHOP_DATA: `${project.outputDir}/shop-${workerIndex}`,
      }),
      use,
    ),
  ),
  site: forWorker(({ tinguin }, use) => serving(startSite(tinguin), use)),

  /**
   * With `test.use({ returning: true })`, the browser starts with the frozen vault, made quick
   * to unlock. With `'as stored'`, it keeps the real Argon2id.
   */
  returning: [false, { option: true }],
  vault: [
    async ({ returning, page, tinguin }, use) => {
      if (returning === 'as stored') await writeRecords(page, tinguin, frozen.records);
      else if (returning) await writeRecords(page, tinguin, await quickVault(frozen));
      await use();
    },
    { auto: true },
  ],

  /** The person's passkeys. */
  provider: async ({ context }, use) => use(await Provider.in(context)),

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
