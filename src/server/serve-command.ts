import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { checkArgument } from '../protocol/errors.ts';
import { isTrustworthyOrigin } from '../protocol/origin.ts';
import { createStaticServer } from './static-server.ts';

export const SERVE_USAGE = `tinguin serve [--port N] [--host H] [--allow-origin ORIGIN]...
    Serves the TINGUIN app, and the client at /client.js.
    --port          4100 by default; 0 picks a free one
    --host          127.0.0.1 by default
    --allow-origin  another origin that the app may fetch from`;

/** From `dist/lib/`, where this file is after the build. */
const APP_FOLDER = '../app';

function explainListening(cause: unknown, host: string, port: string): Error {
  const reasons: Partial<Record<string, string>> = {
    EADDRINUSE: `Port ${port} is in use. Stop what runs there, or choose another with --port.`,
    EACCES: `This user may not listen on port ${port}. Choose another with --port.`,
  };
  const { code = '' } = cause as NodeJS.ErrnoException;
  return new Error(reasons[code] ?? `Cannot listen on ${host} (${code}). Check --host.`, { cause });
}

export async function serve(args: string[]): Promise<void> {
  const { values } = parseArgs({
    args,
    options: {
      port: { type: 'string', default: '4100' },
      host: { type: 'string', default: '127.0.0.1' },
      'allow-origin': { type: 'string', multiple: true, default: [] },
    },
  });
  const { port, host, 'allow-origin': connectTo } = values;
  checkArgument(/^\d+$/.test(port) && Number(port) < 65536, '--port takes a number up to 65535.');
  checkArgument(host !== '', '--host takes a name or an address.');
  for (const origin of connectTo) {
    checkArgument(
      isTrustworthyOrigin(origin) && /^https?:\/\/[\w.:[\]-]+$/.test(origin),
      `--allow-origin takes an HTTPS origin with no path, such as https://docs.example, not ${origin}`,
    );
  }

  const server = createStaticServer(fileURLToPath(new URL(APP_FOLDER, import.meta.url)), connectTo);
  await once(server.listen(Number(port), host), 'listening').catch((error: unknown) => {
    throw explainListening(error, host, port);
  });

  const name = host === '127.0.0.1' ? 'localhost' : host.includes(':') ? `[${host}]` : host;
  const origin = `http://${name}:${(server.address() as AddressInfo).port}`;
  console.log(`TINGUIN is at ${origin}`);
  if (!isTrustworthyOrigin(origin)) {
    console.log('Put an HTTPS proxy in front of it: off loopback, TINGUIN runs only over HTTPS.');
  }
}
