import { cpSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import sirv from 'sirv';
import { approve, button, openUnlocked, pickMenu, setUp } from './support/person.ts';
import { startServer, startSite } from './support/servers.ts';
import { ask, documentOf, outcome, visit } from './support/site.ts';
import { expect, test } from './support/test.ts';

/** A host that sends no policy, and whose files can change. */
async function plainHost() {
  const folder = test.info().outputPath('app');
  cpSync('dist/app', folder, { recursive: true, filter: (path) => !/\.(br|gz)$/.test(path) });
  const server = await startServer(
    sirv(folder, {
      dev: true,
      setHeaders: (response) => response.setHeader('Access-Control-Allow-Origin', '*'),
    }),
  );
  return {
    ...server,
    url: `http://localhost:${server.port}`,
    /** A new version, in which every asset has another name, and no old one is left. */
    update() {
      const names = readdirSync(`${folder}/assets`);
      const renamed = new RegExp(names.map((name) => name.replaceAll('.', '\\.')).join('|'), 'g');
      for (const file of ['index.html', 'sw.js', ...names.map((name) => `assets/${name}`)]) {
        const text = readFileSync(`${folder}/${file}`, 'utf8').replace(renamed, 'next-$&');
        writeFileSync(
          `${folder}/${file}`,
          file === 'sw.js' ? text.replace(/\b[\da-f]{16}\b/g, 'next') : text,
        );
      }
      for (const name of names)
        renameSync(`${folder}/assets/${name}`, `${folder}/assets/next-${name}`);
    },
    remove: (start) =>
      readdirSync(`${folder}/assets`).forEach(
        (name) => name.startsWith(start) && rmSync(`${folder}/assets/${name}`),
      ),
  };
}

const scriptOf = (page) => page.locator('script[src]').getAttribute('src');

test.describe('once visited', () => {
  test.use({ serviceWorkers: 'allow' });

  test('an update leaves an open request its code, and TINGUIN opens with its host gone', async ({
    page,
    context,
    tolerated,
  }) => {
    tolerated.push(/ERR_/);
    const host = await plainHost();
    await page.goto(host.url);
    await button(page, 'Set up now').click();
    await setUp(page);
    await button(page, 'Try a sample payment').click();
    await page.waitForFunction(() => navigator.serviceWorker.controller);

    host.update();
    const newer = await context.newPage();
    await newer.goto(host.url);
    expect(await scriptOf(newer)).toContain('next-');
    await expect
      .poll(() =>
        newer.evaluate(async () => Boolean((await navigator.serviceWorker.ready).waiting)),
      )
      .toBe(true);
    await newer.close();
    await page.bringToFront();
    await approve(page);
    await button(page, 'Done').click();
    await pickMenu(page, 'Vault', 'Keys');
    await expect(button(page, 'Make a key…')).toBeVisible();
    expect(await scriptOf(page)).not.toContain('next-');

    host.stop();
    await openUnlocked(page, host.url, 'Files');
    await expect(button(page, 'Encrypt files')).toBeVisible();
  });
});

test('a part that is missing is named, and never leaves a blank screen', async ({
  page,
  context,
  tolerated,
}) => {
  tolerated.push(/404|dynamically imported|ERR_ABORTED/);
  const host = await plainHost();
  const site = await startSite(host.url);
  for (const start of ['KeysScreen', 'document']) host.remove(start);
  await page.goto(host.url);
  await pickMenu(page, 'Vault', 'Keys');
  await expect(page.getByRole('alert')).toContainText('A part did not load');

  const buyer = await context.newPage();
  await visit(buyer, site.url);
  const popup = await ask(buyer, documentOf('<p>Terms'));
  expect((await outcome(buyer)).code).toBe('closed');
  await expect(popup.getByRole('heading', { name: 'TINGUIN cannot go on' })).toBeVisible();

  host.remove('index');
  await page.reload();
  await expect(page.getByText('TINGUIN has not loaded')).toBeVisible();
  for (const server of [host, site]) server.stop();
});
