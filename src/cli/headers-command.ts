import { parseArgs } from 'node:util';
import { checkArgument } from '../protocol/errors.ts';
import { headersFor } from './headers.ts';
import { ORIGIN_FLAGS, originsIn } from './serve-command.ts';

export const HEADERS_USAGE = `tinguin headers nginx|_headers [--ca ORIGIN]... [--allow-origin ORIGIN]...
    Prints the headers of tinguin serve for another host: as nginx locations, or as a _headers file.`;

/** Those whose headers differ from the page's. */
const ASSET = '/assets/';
const CLIENT = '/client.js';

function forNginx(connectTo: string[], authorities: string[]): string {
  function location(match: string, path: string, ...more: string[]): string {
    // An error page must not be cached for a year.
    const lines = Object.entries(headersFor(path, connectTo)).map(
      ([name, value]) =>
        `add_header ${name} "${value}"${name === 'Cache-Control' ? '' : ' always'};`,
    );
    return `location ${match} {\n${[...lines, ...more].map((line) => `  ${line}\n`).join('')}}`;
  }
  return [
    'gzip_static on;',
    'gzip_vary on;',
    location('/', '/'),
    location(ASSET, ASSET),
    location(`= ${CLIENT}`, CLIENT),
    location('= /authorities.json', '/', `return 200 '${JSON.stringify(authorities)}';`),
  ].join('\n');
}

/** These hosts join the values of all rules that match, so each header is in one rule for a path. */
function forHeadersFile(connectTo: string[]): string {
  const paths = ['/', '/index.html', '/sw.js', '/authorities.json', `${ASSET}*`, CLIENT];
  const all = paths.map((path) =>
    Object.entries(headersFor(path, connectTo)).map((pair) => `  ${pair.join(': ')}`),
  );
  const common = (all[0] ?? []).filter((line) => all.every((lines) => lines.includes(line)));
  const own = paths.flatMap((path, i) => [
    path,
    ...(all[i] ?? []).filter((line) => !common.includes(line)),
  ]);
  return ['/*', ...common, ...own].join('\n');
}

export function headers(args: string[]): void {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: ORIGIN_FLAGS,
  });
  const format = positionals.join(' ');
  checkArgument(format === 'nginx' || format === '_headers', 'Name the host: nginx or _headers.');
  const connectTo = originsIn(values);
  console.log(
    format === 'nginx' ? forNginx(connectTo, values.ca ?? []) : forHeadersFile(connectTo),
  );
}
