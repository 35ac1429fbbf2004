import { parseArgs } from 'node:util';
import { checkArgument } from '../protocol/errors.ts';
import { headersFor } from './headers.ts';
import { ORIGIN_FLAGS, originsIn } from './serve-command.ts';

export const HEADERS_USAGE = `tinguin headers nginx|_headers [--ca ORIGIN]... [--allow-origin ORIGIN]... [--no-well-known]
    Prints the headers of tinguin serve for another host: as nginx locations, or as a _headers file.`;

/** Those whose headers differ from the page's. */
const ASSET = '/assets/';
const CLIENT = '/client.js';

/**
 * An `add_header` in a location would drop all those of the server block, the operator's HSTS among
 * them. So each header is added once for the server, and a location only sets its value. nginx leaves
 * out a header whose value is empty.
 */
function forNginx(connectTo: string[], authorities: string[]): string {
  const [page = {}, asset = {}, client = {}] = ['/', ASSET, CLIENT].map((path) =>
    headersFor(path, connectTo),
  );
  const names = Object.keys({ ...page, ...asset, ...client });
  const varying = names.filter((name) => asset[name] !== page[name] || client[name] !== page[name]);
  const variable = (name: string): string => `$tinguin_${name.toLowerCase().replaceAll('-', '_')}`;
  const settings = (headers: Record<string, string>): string[] =>
    varying.map((name) => `set ${variable(name)} "${headers[name] ?? ''}";`);
  const location = (match: string, lines: string[]): string =>
    `location ${match} {\n${lines.map((line) => `  ${line}\n`).join('')}}`;
  function header(name: string): string {
    const value = varying.includes(name) ? variable(name) : `"${page[name] ?? ''}"`;
    // An error page must not be cached for a year.
    return `add_header ${name} ${value}${name === 'Cache-Control' ? '' : ' always'};`;
  }
  return [
    'gzip_static on;',
    'gzip_vary on;',
    ...settings(page),
    ...names.map(header),
    location(ASSET, settings(asset)),
    location(`= ${CLIENT}`, settings(client)),
    location('= /authorities.json', [`return 200 '${JSON.stringify(authorities)}';`]),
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
