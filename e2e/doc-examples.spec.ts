import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from '@playwright/test';

const firstBlock = (text, language) =>
  new RegExp(`^\`\`\`${language}(?: run)?\\n(.*?)^\`\`\``, 'ms').exec(text);

for (const page of ['crypto', 'users', 'certificates', 'statements', 'files']) {
  test(`the first example of ${page}.md prints what its comments say`, () => {
    const text = readFileSync(`docs/${page}.md`, 'utf8');
    const { 1: code, index } = firstBlock(text, 'js');
    const expected = [...code.matchAll(/\/\/ Prints: (.*)/g)].map(([, line]) => line);
    expect(expected).not.toEqual([]);

    // Inside the repository, `tinguin` names the built package.
    const cwd = test.info().outputPath();
    const env = { ...process.env, FORCE_COLOR: '0' };
    const run = (program, ...args) =>
      execFileSync(program, args, { cwd, env, encoding: 'utf8', stdio: 'pipe', timeout: 30_000 });
    const preparation = firstBlock(text.slice(0, index), 'sh');
    if (preparation) run('sh', '-ec', preparation[1]);
    writeFileSync(`${cwd}/example.mjs`, code);
    expect(run(process.execPath, 'example.mjs').trimEnd().split('\n')).toEqual(expected);
  });
}
