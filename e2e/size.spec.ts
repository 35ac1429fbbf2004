import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { build } from 'vite';
import { scratchFile } from './support/files.ts';
import { requestOf } from './support/person.ts';
import { ask, payment, visit } from './support/site.ts';
import { expect, test } from './support/test.ts';

test.use({ returning: true });

function report(name, bytes) {
  console.log(`\n${name}: ${bytes} bytes gzipped`);
  return bytes;
}

test('a returning person sees the request after at most 110 KB of script', async ({
  page,
  context,
  site,
}) => {
  await visit(page, site);
  // What the window fetches ahead while the person reads would blur the count.
  await context.addInitScript(() => (window.setTimeout = () => 0));
  const popup = await ask(page, payment());
  await expect(requestOf(popup)).toContainText('42.50');
  const scripts = await popup.evaluate(() =>
    performance.getEntriesByType('resource').map(({ name }) => new URL(name).pathname),
  );
  const sizes = scripts
    .filter((path) => path.endsWith('.js'))
    .map((path) => gzipSync(readFileSync(`dist/app${path}`)).length);
  expect(sizes).not.toEqual([]);
  const total = sizes.reduce((a, b) => a + b);
  expect(report('Before the first request', total)).toBeLessThanOrEqual(110_000);
});

test('the whole client is under 6 KB', () => {
  const size = gzipSync(readFileSync('dist/app/client.js')).length;
  expect(report('The client', size)).toBeLessThan(6000);
});

async function bundled(source) {
  const [{ output }] = await build({
    configFile: false,
    logLevel: 'silent',
    build: {
      write: false,
      lib: { entry: scratchFile('entry.js', source), formats: ['es'] },
      rolldownOptions: { external: 'react', output: { minify: true, comments: false } },
    },
  });
  expect(output[0].code).toContain('popup-blocked');
  return gzipSync(output[0].code).length;
}

test('requestConfirmation, bundled alone, is at most 3.3 KB', async () => {
  const size = await bundled("export { requestConfirmation } from 'tinguin/client';");
  expect(report('requestConfirmation', size)).toBeLessThanOrEqual(3300);
});

test('the hook adds at most 1 KB to the calls that it makes', async () => {
  const hook = await bundled("export * from 'tinguin/react';");
  const calls = await bundled(
    "export { requestConfirmation, redirectForConfirmation, takeRedirectResult } from 'tinguin/client';",
  );
  expect(report('The hook', hook - calls)).toBeLessThanOrEqual(1000);
});
