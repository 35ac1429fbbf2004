import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

/** A folder for one test file, in which other programs run. */
export function workbench() {
  const folder = mkdtempSync(join(tmpdir(), 'tinguin-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  const path = (name) => join(folder, name);
  return {
    path,
    write: (name, content) => writeFileSync(path(name), content),
    read: (name) => readFileSync(path(name)),
    /** Returns the output, and throws if the command fails. */
    run: (command, input = '') =>
      execFileSync('bash', ['-o', 'pipefail', '-c', command], {
        cwd: folder,
        input,
        stdio: 'pipe',
        maxBuffer: 2 ** 28,
      }),
  };
}

export const hasNoAge = spawnSync('age', ['--version']).status !== 0;
