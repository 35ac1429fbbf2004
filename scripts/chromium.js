import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { attempt, fail } from './run.js';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];

/**
 * @param {string[]} names
 * @returns {string | undefined}
 */
function onPath(names) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

/** @returns {Promise<string | undefined>} The one in `CHROMIUM_PATH`, on PATH, or Playwright's. */
export async function findChromium() {
  const setting = process.env.CHROMIUM_PATH;
  if (setting && !existsSync(setting)) fail(`CHROMIUM_PATH names ${setting}, which is not there.`);
  const { chromium } = await import('@playwright/test');
  return setting || (onPath(NAMES) ?? [chromium.executablePath()].find(existsSync));
}

/** @returns {string | undefined} Chromium without its own windows, which opens a page much sooner. */
export function findHeadlessShell() {
  return process.env.CHROMIUM_PATH ? undefined : onPath(['chromium-headless-shell']);
}

/** @returns {void} */
function installFromDebian() {
  if (!onPath(['apt-get'])) return;
  const sudo = process.getuid?.() === 0 ? [] : ['sudo', '--non-interactive'];
  const [command = '', ...args] = [
    ...sudo,
    'env',
    'DEBIAN_FRONTEND=noninteractive',
    'apt-get',
    '-qq',
  ];
  attempt(command, [...args, 'update']);
  attempt(command, [
    ...args,
    'install',
    '-y',
    '--no-install-recommends',
    'chromium',
    'chromium-headless-shell',
    'fonts-dejavu-core',
  ]);
}

/** @returns {Promise<void>} */
export async function ensureChromium() {
  if (await findChromium()) return;
  console.log('The browser tests need Chromium. Installing it…');
  if (!attempt('npx', ['playwright', 'install', '--no-shell', 'chromium'])) installFromDebian();
  if (await findChromium()) return;
  fail(`Chromium could not be installed. Do one of these, and run the tests again:
  npx playwright install --with-deps chromium
  sudo apt-get install chromium
  export CHROMIUM_PATH=/path/to/chrome`);
}
