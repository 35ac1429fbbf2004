import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { createConfirmations } from 'tinguin/server';

export const ACCOUNT = 'owner';

/**
 * Serves the links, and a stand-in for a service's log-in. Its address goes to the log, which the
 * person reads and the model does not. So the model cannot enrol a key of its own.
 *
 * @param {string} folder
 * @returns {Promise<import('tinguin/server').Confirmations>}
 */
export async function startLinks(folder) {
  const server = createServer().listen(Number(process.env.AGENT_PORT ?? 4103), '127.0.0.1');
  await once(server, 'listening');
  const origin = `http://127.0.0.1:${Object(server.address()).port}`;
  const secret = randomUUID();
  const confirmations = await createConfirmations({
    origin,
    tinguinUrl: process.env.TINGUIN_URL ?? 'http://localhost:4100',
    database: `${folder}/confirmations.sqlite`,
    identify: ({ headers }) =>
      headers.get('Cookie')?.split('; ').includes(`owner=${secret}`) ? ACCOUNT : undefined,
  });

  server.on('request', (request, response) =>
    confirmations.middleware(request, response, () => {
      if (request.url !== `/log-in/${secret}`) response.writeHead(404).end();
      else
        response
          .writeHead(200, { 'Set-Cookie': `owner=${secret}; Path=/; HttpOnly; SameSite=Lax` })
          .end('You are logged in.');
    }),
  );
  console.error(`Before your first payment, log in at ${origin}/log-in/${secret}`);
  return confirmations;
}
