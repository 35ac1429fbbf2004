import { createHash } from 'node:crypto';
import {
  chmodSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import { fail, root, run } from './run.js';

const BUILD_INPUTS = [
  'src',
  'public',
  'index.html',
  'vite.config.ts',
  'package.json',
  'package-lock.json',
];
const BUILD_STAMP = join(root, 'dist/.built-from');

/**
 * @param {string} path
 * @returns {string[]}
 */
function filesIn(path) {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesIn(join(path, name)));
}

/** @returns {string} */
function hashOfSources() {
  const hash = createHash('sha256');
  const files = BUILD_INPUTS.flatMap((name) => filesIn(join(root, name)));
  for (const file of files.filter((name) => !name.includes('.test.'))) {
    hash.update(file).update(readFileSync(file));
  }
  return hash.digest('hex');
}

/** @returns {boolean} Whether each package that the project names is there, as locked. */
function isInstalled() {
  const read = (/** @type {string} */ file) => JSON.parse(readFileSync(join(root, file), 'utf8'));
  const { packages } = read('package-lock.json');
  return Object.keys({ ...packages[''].dependencies, ...packages[''].devDependencies }).every(
    (name) => {
      const file = `node_modules/${name}/package.json`;
      return (
        existsSync(join(root, file)) &&
        read(file).version === packages[`node_modules/${name}`].version
      );
    },
  );
}

/** @returns {void} */
export function ensureInstalled() {
  const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);
  if (major < 20 || (major === 20 && minor < 19)) {
    fail(`TINGUIN needs Node.js 20.19 or later. This is ${process.versions.node}.`);
  }
  if (isInstalled()) return;
  console.log('Installing packages…');
  run('npm', ['ci', '--include=dev', '--ignore-scripts']);
}

/** @returns {void} Makes the app, `/client.js`, the entry points and their types. */
export function build() {
  console.log('Building…');
  rmSync(join(root, 'dist'), { recursive: true, force: true });
  for (const mode of ['production', 'client', 'library']) {
    run('npx', ['vite', 'build', '--mode', mode, '--logLevel', 'warn'], { NODE_ENV: 'production' });
  }
  run('npx', ['tsc', '--project', 'tsconfig.types.json']);
  run(process.execPath, ['scripts/bundle-types.js']);
  for (const file of filesIn(join(root, 'dist/app'))) {
    writeFileSync(`${file}.br`, brotliCompressSync(readFileSync(file)));
    writeFileSync(`${file}.gz`, gzipSync(readFileSync(file), { level: 9 }));
  }
  chmodSync(join(root, 'dist/lib/cli.js'), 0o755);
  writeFileSync(BUILD_STAMP, hashOfSources());
}

/** @returns {void} */
export function ensureBuilt() {
  ensureInstalled();
  if (!existsSync(BUILD_STAMP) || readFileSync(BUILD_STAMP, 'utf8') !== hashOfSources()) build();
}
