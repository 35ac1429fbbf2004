import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { getRequestListener } from '@hono/node-server';
import express from 'express';
import { Hono } from 'hono';
import { JSDOM } from 'jsdom';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { newDatabase } from '../../../test-support/databases.ts';
import { codeOf, newPerson, newShop, origin, PAYMENT } from '../../../test-support/shop.ts';

afterEach(() => vi.useRealTimers());

const identify = (request) => request.headers.get('Cookie') ?? undefined;
const posting = (body, headers = {}) => ({
  method: 'POST',
  headers: { Origin: origin, 'Content-Type': 'application/json', ...headers },
  body: JSON.stringify(body),
});

async function asked(options = {}, content = PAYMENT) {
  const [shop, person] = [await newShop({ identify, ...options }), await newPerson()];
  const { id, request, link } = await shop.ask('ada', content);
  const receipt = await person.approve(request, { origin });
  const open = (init) => shop.handle(new Request(link, init));
  async function post(body, headers) {
    const response = await open(posting(body, headers));
    return [response.status, Object.values(await response.json())[0]];
  }
  const page = async () => new JSDOM(await (await open()).text()).window.document;
  return {
    shop,
    person,
    id,
    link,
    receipt,
    open,
    post,
    page,
    state: async () => (await shop.get(id)).state,
  };
}

test('the page keeps its token and its words to itself, and opening it changes nothing', async () => {
  const database = await newDatabase('SQLite');
  const title = '</script><img src=x onerror=alert(1)> "\' \u202e';
  const { shop, link, open, page, state } = await asked(
    { database },
    { type: 'document', title, html: '</script>' },
  );
  expect(link).toMatch(/^https:\/\/shop\.example\/tinguin\/[\w-]{43}$/);
  expect(Object.fromEntries((await open()).headers)).toMatchObject({
    'cache-control': 'no-store',
    'referrer-policy': 'no-referrer',
    'content-security-policy': expect.stringMatching(
      /^default-src 'none'; script-src 'sha256-[^ ]+; .*frame-ancestors 'none'/,
    ),
  });
  const document = await page();
  expect(document.querySelector('.subject').textContent).toBe(title.replace('\u202e', '⟦U+202E⟧'));
  expect(document.querySelectorAll('img, script')).toHaveLength(1);
  expect(await (await open({ method: 'HEAD' })).text()).toBe('');
  expect(await state()).toBe('open');
  expect(await shop.handle(new Request(`${origin}/other`))).toBeUndefined();
  expect((await shop.handle(new Request(link.slice(0, -1)))).status).toBe(404);
  const stored = ['', '-wal'].map((end) => readFileSync(database + end, 'latin1')).join();
  expect([stored.includes('onerror'), stored.includes(link.slice(-43))]).toEqual([true, false]);
});

test('a link enrols a key only with the usual leave, and for the account that is logged in', async () => {
  const { shop, receipt, post, page, state } = await asked();
  expect((await page()).querySelector('[role=status]').textContent).toContain('Log in');
  for (const headers of [{}, { Cookie: 'bob' }])
    expect(await post({ receipt }, headers)).toEqual([403, 'not-allowed']);
  expect([await state(), await shop.listKeys('ada')]).toEqual(['open', []]);
  expect(await post({ receipt }, { Cookie: 'ada' })).toEqual([200, 'accepted']);
  expect(await post({ receipt }, { Cookie: 'ada' })).toEqual([409, 'already-accepted']);

  const next = await shop.ask('ada', PAYMENT);
  const stranger = { receipt: await (await newPerson()).approve(next.request, { origin }) };
  const send = async (headers) =>
    (await (await shop.handle(new Request(next.link, posting(stranger, headers)))).json()).code;
  expect(await send({ Cookie: 'ada' })).toBe('key-mismatch');
  await shop.allowNewKey('ada');
  expect([await send({}), await send({ Cookie: 'ada' })]).toEqual(['not-allowed', undefined]);
});

test('with no identify, only a key that the account has can answer', async () => {
  const { shop, person, receipt, post } = await asked({ identify: undefined });
  expect(await post({ receipt }, { Cookie: 'ada' })).toEqual([403, 'not-allowed']);
  await shop.pay(person);
  expect(await post({ receipt })).toEqual([200, 'accepted']);
});

test.each([
  [{ Origin: 'https://evil.example' }],
  [{ Origin: 'null' }],
  [{ Origin: '' }],
  [{ 'Content-Type': 'text/plain' }],
  [{ 'Content-Type': 'text/plain; application/json' }],
])('an outcome with %j is refused', async (headers) => {
  const { receipt, post, state } = await asked();
  for (const body of [{ receipt }, { declined: true }])
    expect(await post(body, { Cookie: 'ada', ...headers })).toEqual([403, 'not-allowed']);
  expect(await state()).toBe('open');
});

test("a link takes only its own request's receipt, of a bounded size, at a bounded rate", async () => {
  const { shop, person, open, post, state } = await asked();
  const other = await shop.ask('ada', PAYMENT);
  expect(
    await post({ receipt: await person.approve(other.request, { origin }) }, { Cookie: 'ada' }),
  ).toEqual([422, 'challenge-mismatch']);
  expect(await post({ receipt: 'x'.repeat(70_000) })).toEqual([413, 'too-large']);
  expect(await post({ declined: 'yes' })).toEqual([400, 'invalid-request']);
  expect(await state()).toBe('open');
  for (let calls = 3; calls < 60; calls++) expect((await open()).status).toBe(200);
  expect((await open()).status).toBe(429);
  expect((await shop.handle(new Request(other.link))).status).toBe(200);
});

test.each([
  ['accepted', 'Confirmed', ({ post, receipt }) => post({ receipt }, { Cookie: 'ada' })],
  ['declined', 'Declined', ({ post }) => post({ declined: true })],
  ['cancelled', 'Cancelled', ({ shop, id }) => shop.cancel(id)],
  [
    'expired',
    'has expired',
    () => vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 901_000 }),
  ],
])(
  'a request that is %s ends a wait on another connection, and its link says so',
  async (state, words, end) => {
    const database = await newDatabase('SQLite');
    const link = await asked({ database });
    const waiting = (await newShop({ database })).wait(link.id);
    await end(link);
    expect(await waiting).toMatchObject({ id: link.id, state });
    const { textContent } = (await link.page()).querySelector('main');
    expect([textContent.includes(words), textContent.includes('Example Books')]).toEqual([
      true,
      false,
    ]);
  },
);

test('a wait can be withdrawn, and ends with the confirmations', async () => {
  const { shop, id } = await asked();
  expect(await codeOf(shop.wait(id, { signal: AbortSignal.timeout(1) }))).toBe('aborted');
  expect(await codeOf(shop.wait('unknown'))).toBe('not-found');
  const waiting = codeOf(shop.wait(id));
  await shop.close();
  expect(await waiting).toBe('closed');
});

const own = (_, response) => response.end('own');
test.each([
  [
    'Node',
    (shop) => (request, response) =>
      shop.middleware(request, response, () => own(request, response)),
  ],
  ['Express', (shop) => express().use(shop.middleware).use(own)],
  [
    'Express, after its JSON parser',
    (shop) => express().use(express.json(), shop.middleware).use(own),
  ],
  [
    'Hono',
    (shop) =>
      getRequestListener(
        new Hono()
          .use(async (context, next) => (await shop.handle(context.req.raw)) ?? next())
          .get('*', (context) => context.text('own')).fetch,
        { overrideGlobalObjects: false },
      ),
  ],
])('it is mounted in %s', async (_, mount) => {
  const { shop, link, receipt, state } = await asked();
  const server = createServer(mount(shop)).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  const url = link.replace(origin, `http://127.0.0.1:${server.address().port}`);
  expect(await (await fetch(new URL('/basket', url))).text()).toBe('own');
  expect(await (await fetch(`${url}?utm_source=mail`)).text()).toContain('42.50 EUR');
  expect((await fetch(url, posting({ receipt: 'x'.repeat(90_000) }))).status).toBe(413);
  expect((await fetch(url, posting({ receipt }, { Cookie: 'ada' }))).status).toBe(200);
  expect(await state()).toBe('accepted');
});
