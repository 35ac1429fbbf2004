import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { checkArgument } from '../protocol/errors.ts';
import { isTrustworthyOrigin } from '../protocol/origin.ts';

export function checkAddress(host: string, port: string): void {
  checkArgument(/^\d+$/.test(port) && Number(port) < 65536, '--port takes a number up to 65535.');
  checkArgument(host !== '', '--host takes a name or an address.');
}

/** It goes into headers and certificates, so it may hold nothing else. */
export function checkOrigin(flag: string, origin: string): void {
  checkArgument(
    isTrustworthyOrigin(origin) && /^https?:\/\/[\w.:[\]-]+$/.test(origin),
    `--${flag} takes an HTTPS origin with no path, such as https://docs.example, not ${origin}`,
  );
}

function explain(cause: unknown, host: string, port: string): Error {
  const reasons: Partial<Record<string, string>> = {
    EADDRINUSE: `Port ${port} is in use. Stop what runs there, or choose another with --port.`,
    EACCES: `This user may not listen on port ${port}. Choose another with --port.`,
  };
  const { code = '' } = cause as NodeJS.ErrnoException;
  return new Error(reasons[code] ?? `Cannot listen on ${host} (${code}). Check --host.`, { cause });
}

/** Resolves with the server's origin. */
export async function listen(server: Server, host: string, port: string): Promise<string> {
  await once(server.listen(Number(port), host), 'listening').catch((error: unknown) => {
    throw explain(error, host, port);
  });
  const name = host === '127.0.0.1' ? 'localhost' : host.includes(':') ? `[${host}]` : host;
  return `http://${name}:${(server.address() as AddressInfo).port}`;
}
