import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { test } from '@playwright/test';
import { button } from './person.ts';

/** Writes a file for this test, and returns its path. */
export function scratchFile(name, content) {
  mkdirSync(test.info().outputDir, { recursive: true });
  writeFileSync(test.info().outputPath(name), content);
  return test.info().outputPath(name);
}

/** Clicks, and resolves with the file that is saved. */
export async function download(page, name) {
  const [saved] = await Promise.all([page.waitForEvent('download'), button(page, name).click()]);
  const path = await saved.path();
  return { name: saved.suggestedFilename(), path, bytes: readFileSync(path) };
}

export async function dropFile(page, target, name, content) {
  const dataTransfer = await page.evaluateHandle(
    ([name, bytes]) => {
      const data = new DataTransfer();
      data.items.add(new File([new Uint8Array(bytes)], name));
      return data;
    },
    [name, [...Buffer.from(content)]],
  );
  await target.dispatchEvent('drop', { dataTransfer });
}

export function runTinguin(args, options = {}) {
  return spawnSync(process.execPath, ['dist/lib/cli.js', ...args], {
    encoding: 'utf8',
    ...options,
  });
}
