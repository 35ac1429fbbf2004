import { build } from 'vite';
import { test as base } from '@playwright/test';

async function bundle() {
  const [{ output }] = await build({
    configFile: false,
    logLevel: 'silent',
    build: {
      write: false,
      minify: false,
      lib: { entry: 'e2e/support/reader-page.ts', formats: ['iife'], name: 'reader' },
    },
  });
  return output[0].code;
}

/** `read(html)` runs the window's sanitiser in a browser, without the window around it. */
export const test = base.extend({
  read: [
    async ({ browser }, use) => {
      const page = await browser.newPage();
      await page.addScriptTag({ content: await bundle() });
      await use((html) => page.evaluate((html) => window.reader.read(html), html));
      await page.close();
    },
    { scope: 'worker' },
  ],
});
export { expect } from '@playwright/test';
