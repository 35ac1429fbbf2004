// Joins tsc's declarations into a file for each entry point. The types of bundled packages go in
// too, since those packages are not installed with this one.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { rollup } from 'rollup';
import { dts } from 'rollup-plugin-dts';
import { entryPoints } from './entry-points.js';

const DRAFTS = 'dist/declarations';

const bundle = await rollup({
  input: Object.fromEntries(
    entryPoints.map(({ file, folder }) => [file, join(DRAFTS, folder, 'index.d.ts')]),
  ),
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
