import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { isTrustworthyOrigin } from '../protocol/origin.ts';
import { checkAddress, checkOrigin, listen } from './listen.ts';
import { createStaticServer } from './static-server.ts';

export const SERVE_USAGE = `tinguin serve [--port N] [--host H] [--ca ORIGIN]... [--allow-origin ORIGIN]...
    Serves the TINGUIN app, and the client at /client.js.
    --port          4100 by default; 0 picks a free one
    --host          127.0.0.1 by default
    --ca            a certificate authority that the app may reach, and suggests
    --allow-origin  another origin that the app may fetch from`;

/** From `dist/lib/`, where this file is after the build. */
const APP_FOLDER = '../app';

export const ORIGIN_FLAGS = {
  ca: { type: 'string', multiple: true },
  'allow-origin': { type: 'string', multiple: true },
} as const;

/** All that the app may fetch from, besides its own origin. */
export function originsIn(values: Partial<Record<keyof typeof ORIGIN_FLAGS, string[]>>): string[] {
  return (['ca', 'allow-origin'] as const).flatMap((flag) => {
    for (const origin of values[flag] ?? []) checkOrigin(flag, origin);
    return values[flag] ?? [];
  });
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
