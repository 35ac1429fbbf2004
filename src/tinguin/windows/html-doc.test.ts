import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { HTMLDoc } from './html-doc.ts';

async function serve(handler) {
  const server = createServer(handler).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}/`;
}

async function fetched(handler) {
  const doc = new HTMLDoc('Page');
  const arrived = await doc.HTMLFromUrl(await serve(handler));
  return { arrived, ...doc.store.getState() };
}

const page = (type, body, status = 200) => {
  return (_, response) => response.writeHead(status, { 'Content-Type': type }).end(body);
};

afterEach(() => vi.useRealTimers());

test.each([
  ['the header', 'text/html; charset=koi8-r', Buffer.from('cdc9d2', 'hex')],
  ['a meta element', 'text/html', Buffer.from('<meta charset="koi8-r">\xcd\xc9\xd2', 'latin1')],
  ['a byte-order mark', 'text/html; charset=latin1', Buffer.from('\ufeffмир', 'utf16le')],
  ['nothing', 'text/html', Buffer.from('мир')],
])('the charset is taken from %s', async (_, type, body) => {
  expect(await fetched(page(type, body))).toMatchObject({
    arrived: true,
    html: expect.stringMatching(/мир$/),
  });
});

test('plain text stays text', async () => {
  expect((await fetched(page('text/plain', '<b>'))).html).toBe('<pre>&lt;b></pre>');
});

test.each([
  ['status 404', page('text/html', 'Gone', 404)],
  ['application/pdf, not HTML', page('application/pdf', '%PDF')],
  ['limit of 2 MiB', page('text/html', 'x'.repeat(2 ** 21 + 1))],
  ['cannot be reached', (request) => request.destroy()],
])('a failure names its cause: %s', async (words, handler) => {
  expect(await fetched(handler)).toMatchObject({
    arrived: false,
    problem: expect.stringContaining(words),
  });
});

test('a server that never answers is given 15 seconds', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout'] });
  const { problem } = await fetched(() => vi.advanceTimersByTime(15_000));
  expect(problem).toContain('within 15 seconds');
});

test('a later call replaces a page that is still on its way', async () => {
  const doc = new HTMLDoc('Page');
  const slow = doc.HTMLFromUrl(await serve(page('text/html', 'old')));
  doc.HTMLFromString('new');
  expect([await slow, doc.store.getState().html]).toEqual([false, 'new']);
});
