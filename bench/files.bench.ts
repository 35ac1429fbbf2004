import { execFileSync } from 'node:child_process';
import { truncateSync } from 'node:fs';
import { chromium } from '@playwright/test';
import { scratchFile } from '../e2e/support/files.ts';
import { pickFolderNext } from '../e2e/support/folders.ts';
import { answer, button, chooseFiles, pickMenu, setUp } from '../e2e/support/person.ts';
import { test } from '../e2e/support/test.ts';
import { alternate, bundle, report, reportAlone } from './support/measure.ts';

/** The same round trip in MiB/s, by two processes that run side by side. */
function ageCommand() {
  const key = scratchFile('key', execFileSync('age-keygen', { stdio: 'pipe' }));
  const began = performance.now();
  execFileSync('bash', [
    '-eo',
    'pipefail',
    '-c',
    'head -c 1G /dev/zero | age -e -i "$0" | age -d -i "$0" >/dev/null',
    key,
  ]);
  return 1024_000 / (performance.now() - began);
}

test('1 GiB in Node', async () => {
  const peaks = [];
  const speed = (way) => () => {
    const { seconds, megabytes } = JSON.parse(
      execFileSync(process.execPath, ['bench/support/stream-in-node.js', way]),
    );
    if (way === 'ours') peaks.push(megabytes);
    return 1024 / seconds;
  };
  report(
    'Node, there and back',
    await alternate(3, speed('ours'), speed('bare'), 0),
    'MiB/s',
    'at least 3',
  );
  report(
    'Node, beside the age command',
    await alternate(3, speed('ours'), ageCommand, 0),
    'MiB/s',
    'no target',
  );
  reportAlone('Node, extra memory', Math.max(...peaks), 'MB', 'under 150');
});

test('1 GiB in the window', async ({ tinguin, site, launchOptions }) => {
  // A private window would keep the folder in memory.
  const profile = test.info().outputPath('profile');
  const context = await chromium.launchPersistentContext(profile, launchOptions);
  const large = scratchFile('large', '');
  truncateSync(large, 2 ** 30);
  const removeOutput = (page) =>
    page.evaluate(async () =>
      (await navigator.storage.getDirectory()).removeEntry('out', { recursive: true }),
    );

  const page = await context.newPage();
  await page.goto(tinguin);
  await button(page, 'Set up now').click();
  await setUp(page);
  await pickMenu(page, 'Vault', 'Files');
  await button(page, 'Make a key…').click();
  await answer(page, { Name: 'Mine' }, 'Make key');
  await chooseFiles(page, 'Choose files…', large);
  await pickFolderNext(page, 'out');
  await page.evaluate(() => {
    let last = performance.now();
    setInterval(() => {
      window.longestPause = Math.max(window.longestPause ?? 0, performance.now() - last);
      last = performance.now();
    }, 10);
  });

  const bare = await context.newPage();
  await bare.goto(site);
  await bare.setContent('<input type="file">');
  await bare.setInputFiles('input', large);
  const code = await bundle('bench/peers/age-worker.js');

  /** Of all of this browser's processes together. */
  function megabytes() {
    const lines = `${execFileSync('ps', ['-eww', '-o', 'rss,args'])}`.split('\n');
    return (
      lines
        .filter((line) => line.includes(profile))
        .reduce((sum, line) => sum + parseInt(line), 0) / 977
    );
  }
  const [peaks, pauses] = [[], []];
  async function ours() {
    await page.bringToFront();
    await page.evaluate(() => (window.longestPause = 0));
    const before = megabytes();
    const sampling = setInterval(() => peaks.push(megabytes() - before), 1000);
    await button(page, 'Encrypt files').click();
    const summary = await page.getByText('1 file done').textContent({ timeout: 0 });
    clearInterval(sampling);
    pauses.push(await page.evaluate(() => window.longestPause));
    await removeOutput(page);
    return 1024 / /in ([\d.]+) s/.exec(summary)[1];
  }
  async function peer() {
    await bare.bringToFront();
    const sampling = setInterval(megabytes, 1000);
    const seconds = await bare.evaluate(async (code) => {
      const folder = await (
        await navigator.storage.getDirectory()
      ).getDirectoryHandle('out', { create: true });
      const began = performance.now();
      const worker = new Worker(URL.createObjectURL(new Blob([code])));
      worker.postMessage({ file: document.querySelector('input').files[0], folder });
      await new Promise((resolve) => (worker.onmessage = resolve));
      worker.terminate();
      return (performance.now() - began) / 1000;
    }, code);
    clearInterval(sampling);
    await removeOutput(bare);
    return 1024 / seconds;
  }

  report('The window, disk to disk', await alternate(3, ours, peer, 0), 'MiB/s', 'at least 2.5');
  reportAlone('The window, extra memory', Math.max(...peaks), 'MB', 'under 150');
  reportAlone('The window, longest pause', Math.max(...pauses), 'ms', 'it stays responsive');
  await context.close();
});
