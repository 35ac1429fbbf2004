import { cpSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import sirv from 'sirv';
import { approve, button, openUnlocked, pickMenu, requestOf, setUp } from './support/person.ts';
import { startServer, startSite } from './support/servers.ts';
import { ask, documentOf, outcome, payment, visit } from './support/site.ts';
import { expect, test } from './support/test.ts';

/** A host that sends no policy, and whose files can change. */
async function plainHost({ hasFallback = false } = {}) {
  const folder = test.info().outputPath('app');
  cpSync('dist/app', folder, { recursive: true, filter: (path) => !/\.(br|gz)$/.test(path) });
  const server = await startServer(
    sirv(folder, {
      dev: true,
      single: hasFallback,
      ignores: false,
      setHeaders: (response) => response.setHeader('Access-Control-Allow-Origin', '*'),
    }),
  );
  return {
    ...server,
    url: `http://localhost:${server.port}`,
    /** A new version, in which every asset has another name, and no old one is left. */
    update(change = (text) => text) {
      const names = readdirSync(`${folder}/assets`);
      const renamed = new RegExp(names.map((name) => name.replaceAll('.', '\\.')).join('|'), 'g');
      for (const file of ['index.html', 'sw.js', ...names.map((name) => `assets/${name}`)]) {
        const text = change(readFileSync(`${folder}/${file}`, 'utf8')).replace(renamed, 'next-$&');
        writeFileSync(
          `${folder}/${file}`,
          file === 'sw.js' ? text.replace(/\b[\da-f]{16}\b/g, 'next') : text,
        );
      }
      for (const name of names)
        renameSync(`${folder}/assets/${name}`, `${folder}/assets/next-${name}`);
    },
    /** Takes the files away, and returns the way to bring them back. */
    hide(start) {
      const names = readdirSync(`${folder}/assets`).filter((name) => name.startsWith(start));
      for (const name of names) renameSync(`${folder}/assets/${name}`, `${folder}/${name}`);
      return () =>
        names.forEach((name) => renameSync(`${folder}/${name}`, `${folder}/assets/${name}`));
    },
  };
}

const scriptOf = (page) => page.locator('script[src]').getAttribute('src');

test.describe('once visited @slow', () => {
  test.use({ serviceWorkers: 'allow' });

  test('a page that the host sends in place of a script is never kept, and a kept one is replaced', async ({
    page,
    tolerated,
  }) => {
    tolerated.push(/MIME|ERR_|dynamically imported/);
    const host = await plainHost({ hasFallback: true });
    const keptPages = () =>
      page.evaluate(async () => {
        const kept = await Promise.all(
          (await caches.keys()).map(async (name) => (await caches.open(name)).matchAll()),
        );
        return kept
          .flat()
          .filter(
            ({ headers, url }) =>
              url.includes('/assets/') && /html/.test(headers.get('Content-Type')),
          ).length;
      });
    const restore = host.hide('KeysScreen');
    await page.goto(host.url);
    await page.evaluate(async () => {
      for (let began = false; ; await new Promise((resolve) => setTimeout(resolve, 20))) {
        const { installing, active } = (await navigator.serviceWorker.getRegistration()) ?? {};
        began ||= (await caches.keys()).length > 0;
        if (active || (began && !installing)) return;
      }
    });
    expect(await keptPages()).toBe(0);

    restore();
    await page.reload();
    await page.waitForFunction(() => navigator.serviceWorker.controller);
    await page.evaluate(async () => {
      const cache = await caches.open((await caches.keys())[0]);
      const script = (await cache.keys()).find(({ url }) => /KeysScreen.*js$/.test(url));
      await cache.put(script, await fetch('/'));
    });
    await pickMenu(page, 'Vault', 'Keys');
    await expect(
      page.getByRole('tabpanel', { name: 'Keys' }).getByRole('button').first(),
    ).toBeVisible();
    host.stop();
    await page.reload();
    await pickMenu(page, 'Vault', 'Keys');
    await expect(
      page.getByRole('tabpanel', { name: 'Keys' }).getByRole('button').first(),
    ).toBeVisible();
  });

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
    await newer.reload();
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

  /** A host whose app this browser has kept, and a site that uses it. */
  async function visited(page) {
    const host = await plainHost();
    const site = await startSite(host.url);
    await page.goto(host.url);
    await page.waitForFunction(() => navigator.serviceWorker.controller);
    return { host, site };
  }

  test('the kept page is shown without asking the host, for a day after the last check', async ({
    page,
    context,
  }) => {
    const { host, site } = await visited(page);
    const checkedAgo = (hours) =>
      page.evaluate(async (hours) => {
        const cache = await caches.open((await caches.keys())[0]);
        await cache.put('/checked-at', new Response(String(Date.now() - hours * 3_600_000)));
      }, hours);
    async function nextScript() {
      const next = await context.newPage();
      await next.goto(host.url);
      return scriptOf(next).finally(() => next.close());
    }
    host.update();

    await checkedAgo(25);
    expect(await nextScript()).toContain('next-');
    const lastCheck = async () =>
      caches.match('/checked-at', { cacheName: (await caches.keys())[0] });
    await expect.poll(() => page.evaluate(lastCheck)).toBeUndefined();
    await checkedAgo(23);
    expect(await nextScript()).not.toContain('next-');
    // That window has found the new version behind the scenes.
    await expect.poll(nextScript).toContain('next-');
    for (const server of [host, site]) server.stop();
  });

  test('a kept page that meets an unknown field updates, and then shows the request', async ({
    page,
  }) => {
    const { host, site } = await visited(page);
    await visit(page, site.url);
    host.update((text) => text.replaceAll('untilCancelled', 'withoutEnd'));
    const request = payment({ recurring: { interval: 'month', untilCancelled: true } });

    const popup = await ask(page, {
      ...request,
      recurring: { interval: 'month', withoutEnd: true },
    });
    await expect(requestOf(popup)).toContainText('Every month, until you cancel');
    await button(popup, 'Decline').click();
    expect((await outcome(page)).code).toBe('declined');
    for (const server of [host, site]) server.stop();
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
  for (const start of ['KeysScreen', 'document']) host.hide(start);
  await page.goto(host.url);
  await pickMenu(page, 'Vault', 'Keys');
  await expect(page.getByRole('alert')).toContainText('A part did not load');

  const buyer = await context.newPage();
  await visit(buyer, site.url);
  const popup = await ask(buyer, documentOf('<p>Terms'));
  expect((await outcome(buyer)).code).toBe('closed');
  await expect(popup.getByRole('heading', { name: 'TINGUIN cannot go on' })).toBeVisible();

  host.hide('index');
  await page.reload();
  await expect(page.getByText('TINGUIN has not loaded')).toBeVisible();
  for (const server of [host, site]) server.stop();
});
