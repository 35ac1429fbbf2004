import { build, type Plugin, type Rolldown, type UserConfig } from 'vite';
import { defineConfig } from 'vitest/config';
import { PAGE_POLICY } from './src/server/headers.ts';

const pagePolicy: Plugin = {
  name: 'page-policy',
  apply: 'build',
  transformIndexHtml: (html) =>
    html.replace(
      /<meta charset[^>]*>/,
      `$&\n    <meta http-equiv="Content-Security-Policy" content="${PAGE_POLICY}" />`,
    ),
};

/** The library carries its worker as text, since no file path survives every user's bundler. */
const inlineWorker: Plugin = {
  name: 'inline-worker',
  enforce: 'pre',
  async load(id) {
    const [entry = '', query] = id.split('?');
    if (query !== 'worker&url') return undefined;
    const [result] = (await build({
      configFile: false,
      logLevel: 'warn',
      build: { write: false, lib: { entry, formats: ['iife'], name: 'worker' } },
    })) as Rolldown.RolldownOutput[];
    const code = JSON.stringify(result?.output[0].code);
    return `export default URL.createObjectURL(new Blob([${code}], { type: 'text/javascript' }));`;
  },
};

const app: UserConfig = {
  base: './',
  plugins: [pagePolicy],
  build: {
    outDir: 'dist/app',
    assetsInlineLimit: 0,
    modulePreload: { polyfill: false },
    license: { fileName: 'licences.md' },
  },
  worker: { format: 'iife' },
};

/** `/client.js`: one file, beside the app. */
const client: UserConfig = {
  publicDir: false,
  build: {
    outDir: 'dist/app',
    emptyOutDir: false,
    lib: { entry: 'src/client/index.ts', formats: ['es'], fileName: 'client' },
    rolldownOptions: { output: { minify: true, comments: false } },
  },
};

const library: UserConfig = {
  publicDir: false,
  plugins: [inlineWorker],
  build: {
    outDir: 'dist/lib',
    minify: false,
    license: { fileName: 'licences.md' },
    lib: {
      entry: {
        index: 'src/index.ts',
        client: 'src/client/index.ts',
        verify: 'src/verify/index.ts',
        crypto: 'src/crypto/index.ts',
        legacy: 'src/crypto/legacy/index.ts',
        certificates: 'src/certificates/index.ts',
        statements: 'src/statements/index.ts',
        files: 'src/files/index.ts',
        vault: 'src/managers/unlock/index.ts',
        cli: 'src/server/cli.ts',
      },
      formats: ['es'],
      cssFileName: 'style',
    },
    rolldownOptions: { external: [/^node:/, /^(react|react-dom|jose|sirv|libsql|pg)(\/|$)/] },
  },
};

const tests = {
  test: {
    include: ['src/**/*.test.{ts,tsx}'],
    testTimeout: 30_000,
    restoreMocks: true,
    unstubGlobals: true,
  },
};

export default defineConfig(({ mode }) => ({ client, library, test: tests })[mode] ?? app);
