import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { runTinguin } from './support/files.ts';
import { startServer } from './support/servers.ts';
import { expect, test } from './support/test.ts';

const node = (args, env = {}) =>
  spawnSync(process.execPath, args, { encoding: 'utf8', env: { ...process.env, ...env } });

test('the page comes with its security headers, and its policy inside', async ({ tinguin, ca }) => {
  const response = await fetch(tinguin);
  const policy = response.headers.get('content-security-policy');
  expect(policy).toContain("default-src 'none'; script-src 'self' 'wasm-unsafe-eval';");
  expect(policy).toContain("require-trusted-types-for 'script'");
  const sources = /connect-src (.*?);/.exec(policy)[1].split(' ');
  expect(sources.filter((source) => !source.endsWith(':*/.well-known/tinguin.json'))).toEqual([
    "'self'",
    ca.url,
  ]);
  expect(runTinguin(['headers', 'nginx', '--no-well-known']).stdout).toContain(
    "connect-src 'self';",
  );
  expect(policy).not.toMatch(/'unsafe-/);
  expect(response.headers.get('cross-origin-opener-policy')).toBeNull();
  expect(response.headers.get('cache-control')).toBe('no-cache');
  expect(await response.text()).toMatch(/http-equiv="Content-Security-Policy".*connect-src \*/);
});

test('assets are compressed and cached for good', async ({ tinguin }) => {
  const [script] = /assets\/index.*?\.js/.exec(readFileSync('dist/app/index.html', 'utf8'));
  for (const encoding of ['br', 'gzip', 'identity']) {
    const response = await fetch(`${tinguin}/${script}`, {
      headers: { 'accept-encoding': encoding },
    });
    expect(response.headers.get('content-encoding') ?? 'identity').toBe(encoding);
    expect(response.headers.get('cache-control')).toContain('immutable');
    expect(await response.text()).toBe(readFileSync(`dist/app/${script}`, 'utf8'));
  }
});

test('only the client is open to other origins', async ({ tinguin }) => {
  const allowed = async (path) =>
    (await fetch(tinguin + path)).headers.get('access-control-allow-origin');
  expect([await allowed('/client.js'), await allowed('/')]).toEqual(['*', null]);
});

test('nothing but the app is served', async ({ tinguin }) => {
  for (const path of ['/..%2f..%2fpackage.json', '/%', '/assets/missing.js', '//']) {
    const response = await fetch(tinguin + path);
    expect([path, response.status]).toEqual([path, 404]);
    expect(response.headers.get('cache-control')).toBe('no-store');
  }
  expect((await fetch(tinguin, { method: 'POST' })).status).toBe(405);
});

test('a port in use is named, by the command and by npm start', async () => {
  const { port, stop } = await startServer(() => undefined);
  const results = [
    node(['dist/lib/cli.js', 'serve', '--port', String(port)]),
    node(['scripts/start.js'], { TINGUIN_PORT: String(port) }),
  ];
  stop();
  for (const { status, stderr } of results) {
    expect([status, stderr]).toEqual([1, expect.stringContaining(`Port ${port} is in use`)]);
  }
});

test('--version prints that of the package', () => {
  const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
  expect(node(['dist/lib/cli.js', '--version']).stdout).toBe(`${version}\n`);
});

test('a wrong flag gets the usage', () => {
  for (const args of [['serve', '--port', 'x'], ['serve', '--nope'], ['nope']]) {
    const { status, stderr } = node(['dist/lib/cli.js', ...args]);
    expect([status, stderr]).toEqual([2, expect.stringContaining('tinguin serve [--port N]')]);
  }
});
