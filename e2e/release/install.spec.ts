import { execSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { resolve } from 'node:path';
import { publint } from 'publint';
import sirv from 'sirv';
import { approveInWindow } from 'tinguin/testing';
import { build } from 'vite';
import { approve, setUp, popupFrom } from '../support/person.ts';
import { startProgram, startServer, startSite } from '../support/servers.ts';
import { ask, outcome, payment, visit } from '../support/site.ts';
import { expect, test } from '../support/test.ts';

const { exports: entryPoints, devDependencies } = JSON.parse(readFileSync('package.json'));
const NAMES = Object.keys(entryPoints)
  .filter((path) => !/css|json/.test(path))
  .map((path) => `tinguin${path.slice(1)}`);
const NO_REACT = NAMES.filter((name) => !/^tinguin(\/react)?$/.test(name));
const FOR_BROWSERS = NAMES.filter((name) => name !== 'tinguin/server');
const importing = (names) =>
  names.map((name, i) => `export * as entry${i} from '${name}';`).join('\n');

/** Outside the project, so that nothing is found in its node_modules. */
const installTest = test.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from here.
  async place({}, use) {
    const folder = mkdtempSync(`${tmpdir()}/tinguin-`);
    const env = Object.fromEntries(
      Object.entries(process.env).filter(
        ([name]) => !/^npm_(?!config_(registry|cache|userconfig|globalconfig))/.test(name),
      ),
    );
    function run(command, cwd = folder) {
      try {
        return `${execSync(command, { cwd, env, stdio: 'pipe' })}`;
      } catch (cause) {
        throw new Error(`${command}\n${cause.stdout}${cause.stderr}`, { cause });
      }
    }
    const write = (name, text) => writeFileSync(`${folder}/${name}`, text);
    write('package.json', '{ "type": "module", "private": true }');
    const install = (what) =>
      run(`npm install --engine-strict --prefer-offline --no-audit --no-fund ${what}`);
    await use({ folder, run, write, install });
    rmSync(folder, { recursive: true });
  },
});

async function expectPayment(page, { folder, run, write }) {
  const server = await startProgram([
    `${folder}/node_modules/.bin/tinguin`,
    'serve',
    '--port',
    '0',
  ]);
  const site = await startSite(server.url);
  try {
    expect(run('npx tinguin --help')).toContain('tinguin serve');
    await visit(page, site.url);
    const request = payment();
    const popup = await ask(page, request);
    await approve(popup);
    await setUp(popup);
    const given = [(await outcome(page)).value, { request, origin: site.url, key: 'first-use' }];
    write(
      'verify.js',
      `import { verifyReceipt } from 'tinguin/verify'; console.log((await verifyReceipt(...${JSON.stringify(given)})).claims.shown)`,
    );
    expect(run('node verify.js')).toContain('42.50 EUR');
    write('all.js', importing(NO_REACT));
    run('node all.js');
  } finally {
    for (const each of [server, site]) each.stop();
  }
}

function samples() {
  const pages = [
    'README.md',
    ...readdirSync('docs')
      .filter((name) => name.endsWith('.md'))
      .map((name) => `docs/${name}`),
  ];
  return pages.flatMap((page) =>
    [...readFileSync(page, 'utf8').matchAll(/^```(jsx?)( run)?\n(.*?)^```/gms)].map(
      ([, kind, runs, code], i) => ({
        name: `sample-${page.replace(/\W/g, '-')}-${i}.${kind}`,
        code: `${code}\nexport {};`,
        runs,
      }),
    ),
  );
}

installTest(
  'from its tarball, it serves, verifies, has types, bundles, and runs the manual',
  async ({ page, place }) => {
    const { folder, run, write, install } = place;
    const tarball = run(`npm pack --ignore-scripts --silent --pack-destination ${folder}`, '.')
      .trim()
      .split('\n')
      .at(-1);
    expect(
      (
        await publint({
          strict: true,
          pack: { tarball: new Uint8Array(readFileSync(`${folder}/${tarball}`)).buffer },
        })
      ).messages,
    ).toEqual([]);
    install(`./${tarball}`);
    expect(readdirSync(`${folder}/node_modules`).filter((name) => name in devDependencies)).toEqual(
      [],
    );
    await expectPayment(page, place);
    const authority = await startProgram(
      [`${folder}/node_modules/.bin/tinguin`, 'ca', '--port', '0', '--data', `${folder}/ca`],
      { DATABASE_URL: '', TINGUIN_CA_PASSPHRASE: 'for a test' },
    );
    authority.stop();

    const tsc = (options) =>
      run(
        `${resolve('node_modules/.bin/tsc')} --noEmit --strict --target es2023 --module nodenext ${options}`,
      );
    install(`@types/node@20`);
    write('server.ts', importing(['tinguin/verify', 'tinguin/server', 'tinguin/testing']));
    tsc('--lib es2023 --types node server.ts');

    const used = ['hono', 'express', '@types/express', '@playwright/test'].map(
      (name) => `${name}@${devDependencies[name]}`,
    );
    install(`react@19 react-dom@19 @types/react@19 @types/react-dom@19 ${used.join(' ')}`);
    write('all.ts', `${importing(FOR_BROWSERS)}\nimport 'tinguin/style.css';`);
    write('styles.d.ts', "declare module '*.css';");
    cpSync('e2e/release/samples.d.ts', `${folder}/samples.d.ts`);
    expect(samples().length).toBeGreaterThan(12);
    for (const { name, code } of samples()) write(name, code);
    tsc('--allowJs --checkJs --jsx react-jsx all.ts *.d.ts sample-*');
    for (const { name } of samples().filter(({ runs }) => runs)) run(`node ${name}`);

    write(
      'index.html',
      '<script type="module">import * as all from "./all.ts"; window.all = all</script>',
    );
    await build({ configFile: false, root: folder, logLevel: 'error' });
    const app = await startServer(sirv(`${folder}/dist`));
    await page.route('**/favicon.ico', (route) => route.fulfill({ body: '' }));
    await page.goto(app.url);
    expect(
      await page.evaluate(
        () => Object.values(window.all).filter((entry) => Object.keys(entry).length > 0).length,
      ),
    ).toBe(FOR_BROWSERS.length);
    app.stop();
  },
);

installTest(
  'the tutorial and the README work as they are written',
  async ({ page, place, tolerated }) => {
    tolerated.push(/404/);
    const { folder, run, write } = place;
    run(`npm pack --ignore-scripts --silent --pack-destination ${folder}`, '.');
    const probes = [await startServer(), await startServer()];
    for (const probe of probes) probe.stop();
    const [text, readme] = ['docs/tutorial.md', 'README.md'].map((path) =>
      readFileSync(path, 'utf8').replace(
        /3000|4100/g,
        (port) => probes[Number(port === '4100')].port,
      ),
    );
    rmSync(`${folder}/package.json`);
    run(/^```sh tutorial\n(.*?)^```/ms.exec(text)[1].trim().replaceAll('\n', ' && '));
    run('mkdir public');

    const tinguin = await startProgram([
      `${folder}/node_modules/.bin/tinguin`,
      'serve',
      '--port',
      String(probes[1].port),
    ]);
    try {
      for (const source of [readme, text]) {
        const files = [...source.matchAll(/^```\w+ file=(\S+)\n(.*?)^```/gms)];
        for (const [, name, code] of files) write(name, code);
        expect(files.flatMap(([, , code]) => code.match(/\S.*/g)).length).toBeLessThan(40);
        const shop = spawn(process.execPath, ['shop.js'], { cwd: folder, stdio: 'inherit' });
        try {
          await expect(() => fetch(probes[0].url)).toPass();
          await page.goto(probes[0].url);
          await approveInWindow(await popupFrom(page, 'Pay'));
          await expect(page.locator('pre')).toHaveText(/^```text\n(.*?)^```/ms.exec(text)[1]);
        } finally {
          shop.kill();
        }
        await once(shop, 'exit');
      }
    } finally {
      tinguin.stop();
    }
    expect(run('node --test')).toMatch(/pass 1\n.*fail 0/);
  },
);

installTest(
  'from a git URL, it builds the same bytes, and serves and verifies',
  async ({ page, place }) => {
    const { folder, run, install } = place;
    run(
      `mkdir ${folder}/source && git ls-files -z --cached --others --exclude-standard | tar c --null --ignore-failed-read -T - | tar x -C ${folder}/source`,
      '.',
    );
    run(
      'git init -q && git add -A && git -c user.name=Test -c user.email=test@example.org commit -qm Copy',
      `${folder}/source`,
    );
    install(`git+file://${folder}/source`);
    for (const part of ['app', 'lib'])
      run(`diff -rq ${resolve('dist', part)} node_modules/tinguin/dist/${part}`);
    await expectPayment(page, place);
  },
);
