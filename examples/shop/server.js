import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { fileURLToPath } from 'node:url';
import { getRequestListener } from '@hono/node-server';
import { serveStatic } from '@hono/node-server/serve-static';
import { Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { getCookie, setCookie } from 'hono/cookie';
import { csrf } from 'hono/csrf';
import { HTTPException } from 'hono/http-exception';
import { parse } from 'hono/utils/cookie';
import { createConfirmations, TinguinError } from 'tinguin/server';
import { renderSVG } from 'uqr';
import { bookClub, BOOKS, MAX_QUANTITY, paymentForBasket } from './catalogue.js';
import { addExtras, checkSigner, sealingKey } from './extras.js';

const port = Number(process.env.SHOP_PORT ?? 4101);
const tinguinUrl = process.env.TINGUIN_URL ?? 'http://localhost:4100';
const data = process.env.SHOP_DATA ?? fileURLToPath(new URL('data', import.meta.url));

const server = createServer().listen(port, '127.0.0.1');
// The port is open before the routes exist, so a request that comes early waits for them.
const routes = once(server, 'routes');
server.on('request', (request, response) => {
  void routes.then(([listener]) => listener(request, response));
});
await once(server, 'listening');
const origin = `http://127.0.0.1:${Object(server.address()).port}`;

const confirmations = await createConfirmations({
  origin,
  tinguinUrl,
  database: `${data}/shop.sqlite`,
  // A real shop has a log-in. Here, a random cookie is the account.
  identify: (request) => parse(request.headers.get('Cookie') ?? '').buyer,
  checkSigner,
  sealing: { key: sealingKey(data) },
});

/** @type {import('./extras.js').App} */
const app = new Hono();
app.use(async (context, next) => (await confirmations.handle(context.req.raw)) ?? next());
app.use('/api/*', csrf(), bodyLimit({ maxSize: 256 * 1024 }), (context, next) => {
  context.set('account', getCookie(context, 'buyer') ?? randomUUID());
  setCookie(context, 'buyer', context.var.account, {
    httpOnly: true,
    sameSite: 'Lax',
    maxAge: 365 * 86_400,
  });
  return next();
});

app.get('/api/shop', (context) =>
  context.json({ tinguinUrl, books: BOOKS, maxQuantity: MAX_QUANTITY }),
);

app.post('/api/orders', async (context) => {
  const { basket, club } = Object(await context.req.json());
  const payment = club ? bookClub(origin) : paymentForBasket(Object(basket));
  if (!payment)
    throw new TinguinError('invalid-request', `Choose from 1 to ${MAX_QUANTITY} of a book.`);
  const reference = `Order ${randomUUID().slice(0, 6).toUpperCase()}`;
  const asked = await confirmations.ask(context.var.account, {
    type: 'payment',
    ...payment,
    reference,
  });
  return context.json({ ...asked, qrCode: renderSVG(asked.link) });
});

app.post('/api/receipts', async (context) => {
  const { receipt } = Object(await context.req.json());
  // Once this resolves, a real shop asks its bank for the money.
  return context.json(await confirmations.accept(context.var.account, receipt));
});

// It answers when the order's link has been used, on whichever device.
app.get('/api/orders/:id', async (context) => {
  const id = context.req.param('id');
  if ((await confirmations.get(id))?.account !== context.var.account) return context.notFound();
  return context.json(await confirmations.wait(id, { signal: context.req.raw.signal }));
});

addExtras(app, confirmations);

// The page imports the client from TINGUIN itself. With a bundler, import 'tinguin/client'.
app.get('/tinguin-client.js', (context) => context.redirect(new URL('client.js', tinguinUrl)));
app.use(serveStatic({ root: fileURLToPath(new URL('public', import.meta.url)) }));

app.onError((error, context) => {
  if (error instanceof HTTPException) return error.getResponse();
  if (error instanceof TinguinError)
    return context.json({ code: error.code, message: error.message }, 409);
  if (error instanceof SyntaxError) return context.json({ message: 'Send JSON.' }, 400);
  console.error(error);
  return context.json({ message: 'The shop has failed.' }, 500);
});

server.emit('routes', getRequestListener(app.fetch));
console.log(`The shop is at ${origin}`);
