// A page that speaks to the window without the client.
import fc from 'fast-check';
import { button, pickMenu, requestOf, tab } from './support/person.ts';
import { documentOf, formOf, onClick, payment, visit } from './support/site.ts';
import { expect, test } from './support/test.ts';

test.use({ returning: true });

/** Gives the page `port`, `replies` and `call`. */
async function connect(page, site) {
  await visit(page, site);
  const popup = await onClick(page, async () => {
    window.handle = open(`${tinguinUrl}/#popup`, '_blank', 'popup');
    await new Promise((resolve) => addEventListener('message', resolve, { once: true }));
    const { port1, port2 } = new MessageChannel();
    handle.postMessage({ tinguin: 1, type: 'connect' }, tinguinUrl, [port2]);
    Object.assign(window, { port: port1, replies: [], lastId: 1e6 });
    port.onmessage = ({ data }) => replies.push(data);
    window.call = (verb, session, body = {}) => {
      const id = ++lastId;
      port.postMessage({ type: 'call', id, verb, session, body: JSON.stringify(body) });
      return new Promise((resolve) =>
        port.addEventListener('message', ({ data }) => data.id === id && resolve(data)),
      );
    };
  });
  await popup.getByText('Waiting for the site').waitFor();
  return popup;
}

/** Makes each call begin a new second of the rate limit, or none. */
const setClockStep = (popup, step) =>
  popup.evaluate((step) => {
    window.now = (window.now ?? performance.now()) + 1000;
    performance.now = () => (window.now += step);
  }, step);

test('a page reaches only the sessions that it opened, among others in its window', async ({
  page,
  site,
}) => {
  const popup = await connect(page, site);
  await pickMenu(popup, 'Menu', 'Home');
  // This session has an origin, as a site's has, and it is not the page's.
  await button(popup, 'Try a sample payment').click();
  await expect(requestOf(popup)).toContainText('Sample Bakery');
  const { value: own } = await page.evaluate(() => call('open', undefined, { name: 'Mine' }));

  const reached = await page.evaluate(async () => {
    const numbers = Array.from({ length: 12 }, (_, i) => i - 1);
    const replies = await Promise.all(
      numbers.map((session) => call('status', session, { text: `Reached ${session}` })),
    );
    return numbers.filter((_, i) => replies[i].code !== 'closed');
  });
  expect(reached).toEqual([own]);
  await expect(requestOf(popup)).toContainText('Sample Bakery');
  await expect(popup.getByText('Reached')).toHaveCount(0);
  await tab(popup, 'Mine').click();
  await expect(popup.getByText(`The site says: Reached ${own}`)).toBeVisible();
});

test('a message from a window other than the opener is ignored', async ({ page, site }) => {
  await visit(page, site);
  const popup = await onClick(
    page,
    async (request) => {
      window.handle = open(`${tinguinUrl}/#popup`, '_blank', 'popup');
      await new Promise((resolve) => addEventListener('message', resolve, { once: true }));
      const frame = document.body.appendChild(document.createElement('iframe')).contentWindow;
      for (const [sender, reference] of [
        [frame, 'Frame'],
        [window, 'Opener'],
        [window, 'Late'],
      ]) {
        const { port1, port2 } = new MessageChannel();
        const body = JSON.stringify({ ...request, reference });
        port1.postMessage({ type: 'call', id: 1, verb: 'confirm', body });
        const send = sender.Function(
          'to',
          'port',
          `to.postMessage({ tinguin: 1, type: 'connect' }, '*', [port])`,
        );
        send(handle, port2);
        (window.ports ??= []).push(port1);
      }
    },
    payment(),
  );
  await expect(requestOf(popup)).toContainText('Opener');
  // A second session would bring the session bar.
  await expect(popup.getByRole('tab')).toHaveCount(0);
});

test('200 messages a second pass, more are busy, and progress is not counted', async ({
  page,
  site,
}) => {
  const popup = await connect(page, site);
  await page.evaluate(async () => {
    await call('open', undefined, { name: 'Order' });
    await call('add', 1, { window: { type: 'ProgressBar', title: 'Work' } });
  });
  await setClockStep(popup, 0);
  const codes = await page.evaluate(async () => {
    const repeat = (length, ...args) => Promise.all(Array.from({ length }, () => call(...args)));
    const replies = [
      ...(await repeat(201, 'status', 1, { text: 'x' })),
      ...(await repeat(500, 'progress', 1, { window: 1, changes: { percentage: 7 } })),
    ];
    return replies.map(({ code = 'ok' }) => code);
  });
  expect(codes).toEqual([...Array(200).fill('ok'), 'busy', ...Array(500).fill('ok')]);
  await expect(popup.getByText('7%')).toBeVisible();
});

test('no message crashes the window or leaves a call pending', async ({ page, site }) => {
  const WINDOWS = [
    { type: 'HTMLDoc', title: 'Doc', html: '<table><td>x' },
    { type: 'YesNoHTML', html: '?', buttons: ['a', 'b'] },
    { type: 'ProgressBar', title: 'Bar', cancel: true },
    { type: 'FreeDialog', title: 'Form', views: [{ type: 'EditField', name: 'a', label: 'A' }] },
  ];
  const junk = fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.constantFrom(-1, 1e99, '', [], {}, 'a'));
  const spoilt = (...values) =>
    fc.tuple(fc.constantFrom(...values), fc.nat(12), junk).map(([value, i, other]) => {
      const name = Object.keys(value)[i];
      return name ? { ...value, [name]: other } : value;
    });
  const window = fc.integer({ min: 1, max: 4 });
  const changes = spoilt(
    { html: 'new' },
    { title: 'T' },
    { percentage: 5 },
    { views: [] },
    { error: 'E' },
  );
  const bodies = {
    open: spoilt({ name: 'Session' }),
    confirm: spoilt(payment(), documentOf('<p>x'), formOf({ type: 'Text', text: 'x' })),
    add: fc.record({
      window: spoilt(...WINDOWS),
      placement: fc.constantFrom('SELF_PLACE', 'AUTO_PLACE_VERT', 7),
    }),
    update: fc.record({ window, changes }),
    progress: fc.record({ window, changes }),
    answer: fc.record({ window }),
    remove: fc.record({ window }),
    status: spoilt({ text: 'x', append: true }),
    ...Object.fromEntries(
      ['keep', 'acquire', 'release', 'fill', 'constructor'].map((verb) => [verb, junk]),
    ),
  };
  const calls = Object.entries(bodies).map(([verb, body]) =>
    fc.record({
      type: fc.constant('call'),
      verb: fc.constant(verb),
      session:
        verb === 'open' ? fc.constant(undefined) : fc.constantFrom(1, 1, 2, 3, undefined, 'x'),
      body: fc.oneof(
        { arbitrary: body.map((value) => JSON.stringify(value)), weight: 9 },
        { arbitrary: junk, weight: 1 },
      ),
    }),
  );
  const cancel = fc.record({ type: fc.constant('cancel'), id: fc.nat(1500) });
  const messages = fc
    .sample(fc.oneof(...calls, cancel, junk), { seed: 6, numRuns: 1500 })
    .map((message, id) => (message?.type === 'call' ? { ...message, id } : message));
  const ids = messages.filter((message) => message?.type === 'call').map(({ id }) => id);

  const popup = await connect(page, site);
  await setClockStep(popup, 1000);
  await page.evaluate(
    async ([json, ids]) => {
      for (const name of 'ABC') await call('open', undefined, { name });
      for (const [i, message] of JSON.parse(json).entries()) {
        port.postMessage(message);
        if (i % 25 === 0) await call('status', 0);
      }
      for (const id of ids) port.postMessage({ type: 'cancel', id });
    },
    [JSON.stringify(messages), ids],
  );

  const replies = () => page.evaluate(() => replies.filter(({ id }) => id < 1e6));
  await expect
    .poll(async () => (await replies()).map(({ id }) => id).sort((a, b) => a - b))
    .toEqual(ids);
  expect((await replies()).filter(({ type }) => type === 'result').length).toBeGreaterThan(100);
  expect((await replies()).filter(({ message }) => /could not go on|drawn/.test(message))).toEqual(
    [],
  );
  await pickMenu(popup, 'Menu', 'Home');
  await expect(button(popup, 'Take the tour')).toBeVisible();
});
