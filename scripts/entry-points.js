import { readFileSync } from 'node:fs';

/** The source folders that are not named after the file that they are built to. */
const FOLDERS = new Map([
  ['index', '.'],
  ['vault', 'app'],
  ['legacy', 'crypto/legacy'],
  ['react', 'client/react'],
]);

/** @type {{ exports: Record<string, string | { types: string }> }} */
const manifest = JSON.parse(readFileSync('package.json', 'utf8'));

/**
 * Each entry point of the package: the name that people import, the name of its file in the build,
 * and its folder under `src/`.
 */
export const entryPoints = Object.entries(manifest.exports).flatMap(([path, files]) => {
  if (typeof files === 'string') return [];
  const file = files.types.replace(/^.*\/|\.d\.ts$/g, '');
  return [{ name: `tinguin${path.slice(1)}`, file, folder: FOLDERS.get(file) ?? file }];
});
