import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { isTrustworthyOrigin } from '../protocol/origin.ts';
import { WELL_KNOWN_PATH } from '../protocol/well-known.ts';
import { checkAddress, checkOrigin, listen } from './listen.ts';
import { createStaticServer } from './static-server.ts';

export const SERVE_USAGE = `tinguin serve [--port N] [--host H] [--ca ORIGIN]... [--allow-origin ORIGIN]... [--no-well-known]
    Serves the TINGUIN app, and the client at /client.js.
    --port          4100 by default; 0 picks a free one
    --host          127.0.0.1 by default
    --ca            a certificate authority that the app may reach, and suggests
    --allow-origin  another origin that the app may fetch from
    --no-well-known keeps the app from fetching a site's /.well-known/tinguin.json`;

/** From `dist/lib/`, where this file is after the build. */
const APP_FOLDER = '../app';

export const ORIGIN_FLAGS = {
  ca: { type: 'string', multiple: true },
  'allow-origin': { type: 'string', multiple: true },
  'no-well-known': { type: 'boolean' },
} as const;

/** The sites that may ask: any over HTTPS, and those on loopback. */
const SITES = ['https://*:*', 'http://localhost:*', 'http://*.localhost:*', 'http://127.0.0.1:*'];

/** All that the app may fetch from, besides its own origin. */
export function originsIn(values: {
  ca?: string[];
  'allow-origin'?: string[];
  'no-well-known'?: boolean;
}): string[] {
  const origins = (['ca', 'allow-origin'] as const).flatMap((flag) => {
    for (const origin of values[flag] ?? []) checkOrigin(flag, origin);
    return values[flag] ?? [];
  });
  return [
    ...origins,
    ...(values['no-well-known'] ? [] : SITES.map((site) => site + WELL_KNOWN_PATH)),
  ];
}

export async function serve(args: string[]): Promise<void> {
  const { values } = parseArgs({
    args,
    options: {
      port: { type: 'string', default: '4100' },
      host: { type: 'string', default: '127.0.0.1' },
      ...ORIGIN_FLAGS,
    },
  });
  const { port, host, ca = [] } = values;
  checkAddress(host, port);
  const folder = fileURLToPath(new URL(APP_FOLDER, import.meta.url));
  const server = createStaticServer(folder, originsIn(values), ca);
  const origin = await listen(server, host, port);
  console.log(`TINGUIN is at ${origin}`);
  if (!isTrustworthyOrigin(origin)) {
    console.log('Put an HTTPS proxy in front of it: off loopback, TINGUIN runs only over HTTPS.');
  }
}
