import { spawn } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { runTinguin, scratchFile } from '../support/files.ts';
import { approve, setUp } from '../support/person.ts';
import { startServer, startSite } from '../support/servers.ts';
import { ask, outcome, payment, visit } from '../support/site.ts';
import { expect, test } from '../support/test.ts';

const PATHS = ['/', '/sw.js', '/client.js', `/assets/${readdirSync('dist/app/assets')[0]}`];
const OURS =
  /^(content-security|x-|referrer|permissions|origin-agent|cross-origin|access-control|cache-control)/;

async function headersAt(url) {
  return Object.fromEntries([...(await fetch(url)).headers].filter(([name]) => OURS.test(name)));
}

test('nginx sends the headers of tinguin serve, and a payment is confirmed through it', async ({
  page,
  tinguin,
  ca,
}) => {
  const probe = await startServer();
  probe.stop();
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (name) => `${name}_temp_path temp;`,
  );
  const settings = scratchFile(
    'nginx.conf',
    `daemon off; master_process off; pid nginx.pid; events {}
    http {
      include /etc/nginx/mime.types; access_log off; ${temporary.join(' ')}
      server {
        listen 127.0.0.1:${probe.port}; root ${resolve('dist/app')};
        add_header Strict-Transport-Security max-age=31536000 always;
        ${runTinguin(['headers', 'nginx', '--ca', ca.url]).stdout}
      }
    }`,
  );
  const nginx = spawn(
    '/usr/sbin/nginx',
    ['-e', 'stderr', '-p', test.info().outputDir, '-c', settings],
    { stdio: 'inherit' },
  );
  const url = `http://localhost:${probe.port}`;
  const site = await startSite(url);
  try {
    await expect
      .poll(() =>
        fetch(url).then(
          ({ ok }) => ok,
          () => false,
        ),
      )
      .toBe(true);
    for (const path of PATHS)
      expect(await headersAt(url + path), path).toEqual(await headersAt(tinguin + path));
    for (const path of [...PATHS, '/authorities.json', '/assets/none.js'])
      expect((await fetch(url + path)).headers.get('Strict-Transport-Security'), path).toBe(
        'max-age=31536000',
      );
    expect(await (await fetch(`${url}/authorities.json`)).json()).toEqual([ca.url]);
    await visit(page, site.url);
    const popup = await ask(page, payment());
    await approve(popup);
    await setUp(popup);
    expect((await outcome(page)).value).toMatch(/^ey/);
  } finally {
    nginx.kill();
    site.stop();
  }
});

test('the rules of a _headers file add up to the same headers', async ({ tinguin, ca }) => {
  const rules = runTinguin(['headers', '_headers', '--ca', ca.url])
    .stdout.trim()
    .split(/\n(?=\/)/)
    .map((rule) => rule.split('\n  '));
  for (const path of PATHS) {
    const lines = rules
      .filter(([pattern]) =>
        pattern.endsWith('*') ? path.startsWith(pattern.slice(0, -1)) : path === pattern,
      )
      .flatMap((rule) => rule.slice(1));
    expect(
      Object.fromEntries(new Headers(lines.map((line) => line.split(/: (.*)/, 2)))),
      path,
    ).toEqual(await headersAt(tinguin + path));
  }
});
