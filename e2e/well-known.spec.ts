import { generateKeyPairSync } from 'node:crypto';
import { getRequestListener } from '@hono/node-server';
import { createSealedHandler } from 'tinguin/statements';
import { approveInWindow } from 'tinguin/testing';
import { button, PASSWORD, requestOf, unlock } from './support/person.ts';
import { startServer } from './support/servers.ts';
import { onClick, outcome, payment, visit } from './support/site.ts';
import { expect, test as base } from './support/test.ts';

const CORS = { 'Access-Control-Allow-Origin': '*' };

/** A site whose server's key and well-known file can be changed. */
const test = base.extend({
  async sealing({ page, site }, use) {
    const order = {
      request: payment,
      key: 'first-use',
      sessionKey: 'first-use',
      accept: () => 'thanks',
    };
    const sealing = {
      fetches: [],
      file: () => sealing.handler.wellKnown(),
      async newKey() {
        const key = generateKeyPairSync('ed25519').privateKey.export({
          type: 'pkcs8',
          format: 'pem',
        });
        sealing.handler = await createSealedHandler({ origin: server.url, key });
      },
      async start() {
        const popup = await onClick(page, () => requestSealed(tinguinUrl, '/sealed'));
        await unlock(popup);
        return popup;
      },
    };
    const server = await startServer(
      getRequestListener(
        async (request) => {
          if (request.method === 'POST') return sealing.handler.handle(request, order);
          if (request.url.endsWith('/moved')) return sealing.handler.wellKnown();
          if (!request.url.includes('.well-known'))
            return new Response(await (await fetch(site)).text(), {
              headers: { 'Content-Type': 'text/html', 'Set-Cookie': 'a=b; SameSite=None; Secure' },
            });
          sealing.fetches.push(request.headers.get('Cookie'));
          return sealing.file();
        },
        { overrideGlobalObjects: false },
      ),
    );
    await sealing.newKey();
    await visit(page, server.url);
    await use(sealing);
    server.stop();
  },
});
test.use({ returning: true });

test('a published key asks nothing and may change, another is refused, and a lost file warns @slow', async ({
  page,
  sealing,
}) => {
  for (const isChanged of [false, true]) {
    if (isChanged) await sealing.newKey();
    const popup = await sealing.start();
    await requestOf(popup).waitFor();
    await approveInWindow(popup, { password: PASSWORD });
    expect(await outcome(page)).toEqual({ value: 'thanks' });
    await popup.close();
  }
  expect(sealing.fetches).toEqual([null, null]);

  sealing.file = () => Response.json({ v: 1, keys: ['another'] }, { headers: CORS });
  const refused = await sealing.start();
  await expect(refused.getByText('has not published')).toBeVisible();
  expect(await outcome(page)).toMatchObject({ code: 'not-allowed' });
  await refused.close();

  sealing.file = () => new Response('<!doctype html>', { headers: CORS });
  await expect((await sealing.start()).getByText('no longer publishes its key')).toBeVisible();
});

test('whatever is not such a file brings the question @slow', async ({
  page,
  sealing,
  tolerated,
}) => {
  tolerated.push(/CORS|ERR_FAILED|404|redirect/);
  const good = JSON.stringify({ v: 1, keys: [sealing.handler.fingerprint] });
  for (const file of [
    () => new Response(good),
    () => new Response(good, { status: 404, headers: CORS }),
    () => new Response(null, { status: 302, headers: { ...CORS, Location: '/moved' } }),
    () => new Response(good + ' '.repeat(8192), { headers: CORS }),
  ]) {
    sealing.file = file;
    const popup = await sealing.start();
    await expect(button(popup, 'Accept key')).toBeVisible();
    await popup.close();
    await outcome(page);
  }
});
