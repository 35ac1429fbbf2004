import { createHash } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { builtinModules } from 'node:module';
import { basename } from 'node:path';
import { compileMessageOrThrow } from '@lingui/message-utils/compileMessage';
import { build, type Plugin, type Rolldown, type UserConfig } from 'vite';
import { defineConfig } from 'vitest/config';
import { OLDEST } from './scripts/browsers.js';
import { readCatalogue } from './scripts/catalogues.js';
import { PAGE_POLICY } from './src/cli/headers.ts';
import { keyOf } from './src/protocol/language/message-key.ts';

const target = Object.entries(OLDEST).map((pair) => pair.join(''));

const pagePolicy: Plugin = {
  name: 'page-policy',
  apply: 'build',
  transformIndexHtml: (html) =>
    html.replace(
      /<meta charset[^>]*>/,
      `$&\n    <meta http-equiv="Content-Security-Policy" content="${PAGE_POLICY}" />`,
    ),
};

/** Names the oldest browsers in the page, and has it fetch the app beside the small first script. */
const firstWave: Plugin = {
  name: 'first-wave',
  transformIndexHtml(html, { bundle = {} }) {
    const names = Object.entries(OLDEST).map(
      ([name, version]) => `${name.replace(/^./, (first) => first.toUpperCase())} ${version}`,
    );
    const files = new Set<string>();
    function add(file: string): void {
      const chunk = bundle[file];
      if (files.has(file) || chunk?.type !== 'chunk' || chunk.isEntry) return;
      for (const each of [file, ...(chunk.viteMetadata?.importedCss ?? [])]) files.add(each);
      chunk.imports.forEach(add);
    }
    for (const chunk of Object.values(bundle))
      if (chunk.type === 'chunk' && chunk.facadeModuleId?.endsWith('/start/start.tsx'))
        add(chunk.fileName);
    return {
      html: html.replaceAll(
        '%OLDEST%',
        new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(names),
      ),
      tags: [...files].map((file) => ({
        tag: 'link',
        attrs: {
          rel: file.endsWith('.css') ? 'stylesheet' : 'modulepreload',
          crossorigin: true,
          href: `./${file}`,
        },
        injectTo: 'head',
      })),
    };
  },
};

async function asScript(entry: string, define: Record<string, string> = {}): Promise<string> {
  const [result] = (await build({
    configFile: false,
    logLevel: 'warn',
    define,
    build: { write: false, target, lib: { entry, formats: ['iife'], name: 'worker' } },
  })) as Rolldown.RolldownOutput[];
  return result?.output[0].code ?? '';
}

/** The library carries its worker as text, since no file path survives every user's bundler. */
const inlineWorker: Plugin = {
  name: 'inline-worker',
  enforce: 'pre',
  async load(id) {
    const [entry = '', query] = id.split('?');
    if (query !== 'worker&url') return undefined;
    const code = JSON.stringify(await asScript(entry));
    return `export default URL.createObjectURL(new Blob([${code}], { type: 'text/javascript' }));`;
  },
};

/** Compiles a catalogue. With `?address`, it becomes a file of the app's, and the import gives its URL. */
const catalogues: Plugin = {
  name: 'catalogues',
  enforce: 'pre',
  load(id) {
    const [file = '', query] = id.split('?');
    if (!file.endsWith('.po')) return undefined;
    const source = JSON.stringify(
      Object.fromEntries(
        [...readCatalogue(file)].map(([english, text]) => [
          keyOf(english),
          compileMessageOrThrow(text),
        ]),
      ),
    );
    if (query === undefined) return `export default JSON.parse(${JSON.stringify(source)});`;
    const asset = this.emitFile({
      type: 'asset',
      name: basename(file).replace(/po$/, 'json'),
      source,
    });
    return `export default import.meta.ROLLUP_FILE_URL_${asset};`;
  },
};

/** The server writes this script into a link's page. */
const linkPage: Plugin = {
  name: 'link-page',
  resolveId: (id) => (id === 'virtual:link-page' ? `\0${id}` : undefined),
  async load(id) {
    if (id !== '\0virtual:link-page') return undefined;
    return `export default ${JSON.stringify(await asScript('./src/client/link-page/main.ts'))};`;
  },
};

/** `/sw.js`, with the list of what it keeps. */
const serviceWorker: Plugin = {
  name: 'service-worker',
  enforce: 'post',
  async generateBundle(_, bundle) {
    const files = [
      ...Object.keys(bundle).filter((name) => name.startsWith('assets/')),
      ...readdirSync('public').filter((name) => name !== '404.html'),
    ].sort();
    const entry = Object.values(bundle).find((each) => each.type === 'chunk' && each.isEntry);
    const source = await asScript('./src/app/start/offline/service-worker.ts', {
      FILES: JSON.stringify(files),
      ENTRY: JSON.stringify(entry?.fileName),
      VERSION: JSON.stringify(createHash('sha256').update(files.join()).digest('hex').slice(0, 16)),
    });
    this.emitFile({ type: 'asset', fileName: 'sw.js', source });
  },
};

const app: UserConfig = {
  base: './',
  plugins: [pagePolicy, catalogues, firstWave, serviceWorker],
  build: {
    outDir: 'dist/app',
    target,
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
    target,
    lib: { entry: 'src/client/index.ts', formats: ['es'], fileName: 'client' },
    rolldownOptions: { output: { minify: true, comments: false } },
  },
};

/** These `require` Node's modules, which an ES module cannot do. What TINGUIN uses of them needs none. */
const WITHOUT_NODE = /node_modules.(node-forge|tweetnacl)\b/;

const library: UserConfig = {
  publicDir: false,
  plugins: [inlineWorker, catalogues, linkPage],
  build: {
    outDir: 'dist/lib',
    target,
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
        server: 'src/server/index.ts',
        testing: 'src/testing/index.ts',
        react: 'src/client/react/index.ts',
        vault: './src/app/index.ts',
        cli: './src/cli/cli.ts',
      },
      formats: ['es'],
      cssFileName: 'style',
    },
    rolldownOptions: {
      external: (id, importer = '') =>
        /^node:|^(react|react-dom|libsql|pg)(\/|$)/.test(id) ||
        (builtinModules.includes(id) && !WITHOUT_NODE.test(importer)),
    },
  },
};

const tests = {
  plugins: [catalogues, linkPage],
  test: {
    include: ['src/**/*.test.{ts,tsx}'],
    css: { include: [/page\.css/] },
    testTimeout: 60_000,
    maxWorkers: '100%',
    restoreMocks: true,
    unstubGlobals: true,
  },
};

export default defineConfig(({ mode }) => ({ client, library, test: tests })[mode] ?? app);
