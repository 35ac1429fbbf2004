import { fileURLToPath } from 'node:url';
import { serve } from '@hono/node-server';
import { serveStatic } from '@hono/node-server/serve-static';
import { Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { csrf } from 'hono/csrf';
import { HTTPException } from 'hono/http-exception';
import { TinguinError } from 'tinguin/verify';
import { accountOf } from './accounts.js';
import { saveCard, sealedHandlerFor } from './cards.js';
import { bookClub, BOOKS, MAX_QUANTITY, paymentForBasket } from './catalogue.js';
import { finishEnrolment, startEnrolment } from './enrolment.js';
import { finishLoan, startLoan } from './identity.js';
import { acceptReceipt, openRequest, refusal } from './receipts.js';
import { TERMS } from './terms.js';

const port = Number(process.env.SHOP_PORT ?? 4101);
const tinguinUrl = process.env.TINGUIN_URL ?? 'http://localhost:4100';

/** The shop's own origin. It is a setting, never taken from a request's headers. */
let origin = '';
let lastOrder = 1000;
/** @type {Promise<import('tinguin/statements').SealedHandler>} */
let sealed;

/**
 * @param {import('hono').Context} context
 * @returns {Promise<Record<string, unknown>>}
 */
async function bodyOf(context) {
  const body = await context.req.json().catch(() => undefined);
  if (typeof body === 'object' && body !== null) return body;
  throw new HTTPException(400, { message: 'Send a JSON object.' });
}

/**
 * @param {Record<string, unknown>} body
 * @returns {{ challenge: string, receipt: string, origin: string }}
 */
function answerIn({ challenge, receipt }) {
  return { challenge: String(challenge), receipt: String(receipt), origin };
}

const app = new Hono();
app.use('/api/*', csrf(), bodyLimit({ maxSize: 256 * 1024 }));

app.get('/api/shop', async (context) => {
  accountOf(context);
  const { fingerprint } = await sealed;
  return context.json({ tinguinUrl, fingerprint, books: BOOKS, maxQuantity: MAX_QUANTITY });
});

app.post('/api/orders', async (context) => {
  const { basket, club } = await bodyOf(context);
  const payment = club ? bookClub(origin) : paymentForBasket(Object(basket));
  if (!payment) throw refusal('bad-basket', `Choose from 1 to ${MAX_QUANTITY} of a book.`);
  const reference = `Order ${++lastOrder}`;
  return context.json(
    await openRequest(accountOf(context), { type: 'payment', ...payment, reference }),
  );
});

app.post('/api/terms', async (context) =>
  context.json(await openRequest(accountOf(context), TERMS)),
);

app.post('/api/receipts', async (context) => {
  const claims = await acceptReceipt(accountOf(context), answerIn(await bodyOf(context)));
  // A real shop would now store the receipt with the order, and ask its bank for the money.
  return context.json({ claims });
});

app.post('/api/enrolments', async (context) =>
  context.json(await startEnrolment(accountOf(context))),
);

app.post('/api/keys', async (context) => {
  const body = await bodyOf(context);
  const claims = await finishEnrolment(accountOf(context), answerIn(body), body.code);
  return context.json({ claims });
});

app.post('/api/loans', async (context) => context.json(await startLoan(accountOf(context))));

app.post('/api/borrowers', async (context) =>
  context.json(await finishLoan(accountOf(context), answerIn(await bodyOf(context)))),
);

app.post('/api/cards', async (context) =>
  saveCard(await sealed, context.req.raw, accountOf(context)),
);

// The page imports the client from TINGUIN itself. With a bundler, import 'tinguin/client'.
app.get('/tinguin-client.js', (context) =>
  context.body(`export * from ${JSON.stringify(new URL('client.js', tinguinUrl))};`, 200, {
    'Content-Type': 'text/javascript',
  }),
);
app.use(serveStatic({ root: fileURLToPath(new URL('public', import.meta.url)) }));

app.onError((error, context) => {
  if (error instanceof HTTPException) return error.getResponse();
  if (error instanceof TinguinError) return refusal(error.code, error.message).getResponse();
  console.error(error);
  return context.text('The shop has failed.', 500);
});

serve({ fetch: app.fetch, hostname: '127.0.0.1', port }, (address) => {
  origin = `http://127.0.0.1:${address.port}`;
  sealed = sealedHandlerFor(origin);
  console.log(`The shop is at ${origin}`);
}).on('error', (error) => {
  console.error(`The shop cannot listen on port ${port}; set SHOP_PORT. ${error.message}`);
  process.exitCode = 1;
});
