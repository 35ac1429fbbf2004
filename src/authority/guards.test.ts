import { Hono } from 'hono';
import { expect, test } from 'vitest';
import { rateLimit } from './guards.ts';

/** Whether the limit takes two calls for one caller's. No socket is opened. */
async function areOneCaller(
  proxies: number,
  ...calls: { header?: string; connection?: string }[]
): Promise<boolean> {
  const app = new Hono()
    .use(rateLimit({ callsPerMinute: 1, proxies }))
    .get('/', (context) => context.text(''))
    .onError((error, context) => context.text(error.message, 429));
  let answer = '';
  for (const { header, connection = '127.0.0.1' } of calls) {
    const headers = header === undefined ? {} : { 'X-Forwarded-For': header };
    const incoming = { socket: { remoteAddress: connection } };
    answer = await (await app.request('/', { headers }, { incoming })).text();
  }
  return answer.includes('over the limit');
}

test.for<[number, string, string]>([
  [1, '192.0.2.1:50001', '192.0.2.1:50002'],
  [1, '192.0.2.1', '::ffff:192.0.2.1'],
  [1, '192.0.2.1', '[::FFFF:c000:201]:443'],
  [1, '2001:db8::1:0:0:1', '2001:db8::2:0:0:1'],
  [1, '2001:db8::1', '2001:0DB8:0000:0000:0:0:0:2'],
  [1, '[2001:db8::1]:50001', '[2001:db8::2]'],
  [1, '2001:db8::1', '2001:db8::1:50001'],
  [1, '2001:db8::192.0.2.1', '2001:db8::192.0.2.2'],
  [1, '198.51.100.1, 192.0.2.1', '198.51.100.2, 192.0.2.1'],
  [2, '198.51.100.1, 192.0.2.1, 203.0.113.1', '198.51.100.2,192.0.2.1,203.0.113.2'],
  [1, 'unknown', '_hidden'],
  [0, '192.0.2.1', '192.0.2.2'],
])('behind %i proxies, "%s" and "%s" share a limit', async ([proxies, first, second]) => {
  expect(await areOneCaller(proxies, { header: first }, { header: second })).toBe(true);
});

test.for<[number, string, string]>([
  [1, '192.0.2.1:50001', '192.0.2.2:50001'],
  [1, '::ffff:c000:201', '::ffff:c000:202'],
  [1, '[2001:db8:0:1::1]:443', '[2001:db8:0:2::1]:443'],
  [2, '192.0.2.1,203.0.113.1', '192.0.2.2,203.0.113.1'],
  [2, '192.0.2.1', '192.0.2.2'],
])('behind %i proxies, "%s" and "%s" have a limit each', async ([proxies, first, second]) => {
  expect(await areOneCaller(proxies, { header: first }, { header: second })).toBe(false);
});

test.for([0, 1])('with %i proxies and no header, the connection is the caller', async (proxies) => {
  const from = (first: string, second: string): Promise<boolean> =>
    areOneCaller(proxies, { connection: first }, { connection: second });
  expect(await from('2001:db8::1:0:0:1', '2001:db8::2:0:0:1')).toBe(true);
  expect(await from('::ffff:192.0.2.1', '::ffff:192.0.2.2')).toBe(false);
});
