// Joins tsc's declarations into a file for each entry point. The types of bundled packages go in
// too, since those packages are not installed with this one.
import { readFileSync, rmSync } from 'node:fs';
import { rollup } from 'rollup';
import { dts } from 'rollup-plugin-dts';

const DRAFTS = 'dist/declarations';
const SOURCES = {
  index: 'index',
  vault: 'app/index',
  legacy: 'crypto/legacy/index',
  react: 'client/react/index',
};

/** @type {{ exports: Record<string, string | { types: string }> }} */
const { exports: entryPoints } = JSON.parse(readFileSync('package.json', 'utf8'));
const names = Object.values(entryPoints).flatMap((each) =>
  typeof each === 'string' ? [] : (/(\w+)\.d\.ts$/.exec(each.types)?.[1] ?? []),
);
const sourceOf = (/** @type {string} */ name) =>
  new Map(Object.entries(SOURCES)).get(name) ?? `${name}/index`;

const bundle = await rollup({
  input: Object.fromEntries(names.map((name) => [name, `${DRAFTS}/${sourceOf(name)}.d.ts`])),
  external: [/^react(\/|$)/],
  treeshake: { moduleSideEffects: false },
  plugins: [dts({ respectExternal: true })],
  onwarn: (warning) => {
    if (warning.code === 'UNRESOLVED_IMPORT') throw new Error(warning.message);
  },
});
await bundle.write({
  dir: 'dist/lib',
  entryFileNames: '[name].d.ts',
  chunkFileNames: 'types/[name].ts',
  // Otherwise these may land in the React entry point's file, which a server cannot load.
  manualChunks: (id) => (id.includes(`${DRAFTS}/protocol/`) ? 'protocol' : undefined),
});
rmSync(DRAFTS, { recursive: true });
