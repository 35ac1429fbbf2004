import sirv from 'sirv';
import { build } from 'vite';
import { startServer } from './servers.ts';
import { test as base } from './test.ts';

/** Tests of the library. Their page is a React app that imports the built package. */
export const test = base.extend({
  host: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from here.
    async ({}, use, { project, workerIndex }) => {
      const outDir = `${project.outputDir}/host-${workerIndex}`;
      await build({
        configFile: false,
        root: 'e2e/host',
        logLevel: 'error',
        // StrictMode runs effects twice only in React's development build.
        define: { 'process.env.NODE_ENV': '"development"' },
        build: {
          outDir,
          minify: false,
          rolldownOptions: { input: ['e2e/host/index.html', 'e2e/host/checkout.html'] },
        },
      });
      const server = await startServer(sirv(outDir));
      await use(server.url);
      server.stop();
    },
    { scope: 'worker' },
  ],
  async page({ page, host }, use) {
    await page.setViewportSize({ width: 900, height: 700 });
    await page.goto(host);
    await page.getByText('Nothing is open').waitFor();
    await use(page);
  },
});

export { expect } from './test.ts';
