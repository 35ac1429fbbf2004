import { approve, button, field, PASSWORD } from '../e2e/support/person.ts';
import { clearStorage } from '../e2e/support/storage.ts';
import { ask, documentOf, onClick, outcome, payBy, payment, visit } from '../e2e/support/site.ts';
import { alternate, bundle, inTurns, median, report, reportAlone } from './support/measure.ts';
import { asking, notePaint, untilPainted, windowTest } from './support/window.ts';

windowTest.use({ returning: 'as stored' });

windowTest.beforeEach(async ({ page, context, site, tinguin }) => {
  await context.addInitScript(notePaint);
  await page.goto(tinguin);
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  await visit(page, site);
});

windowTest('a payment appears', async ({ page }) => {
  const opening = (path) => () =>
    untilPainted(
      page,
      async (path) => void open(tinguinUrl + path, '_blank', 'popup,width=440,height=680'),
      path,
    );
  const [ours, blank, floor] = await inTurns(
    25,
    [asking(page, payment()), opening('/blank.html'), opening('/assets/floor/index.html')],
    4,
  );
  report('Click until painted, beside a blank popup', [ours, blank], 'ms', 'at most 1.45');
  report(
    'React, zustand and DOMPurify alone, beside a blank popup',
    [floor, blank],
    'ms',
    'no target',
  );
});

async function argon2Alone(page) {
  const code = await bundle('bench/peers/argon2-worker.js');
  return () =>
    page.evaluate(
      async ([code, password]) => {
        const began = now();
        const worker = new Worker(URL.createObjectURL(new Blob([code])));
        worker.postMessage(password);
        await new Promise((resolve) => (worker.onmessage = resolve));
        worker.terminate();
        return now() - began;
      },
      [code, PASSWORD],
    );
}

/** Resolves with the popup. The page's outcome is the time at which it got the receipt. */
const askAndTime = (page) =>
  onClick(
    page,
    async (request) => (await requestConfirmation(tinguinUrl, request), now()),
    payment(),
  );

windowTest('a receipt follows the password', async ({ page }) => {
  async function ours() {
    const popup = await askAndTime(page);
    await approve(popup);
    await field(popup, 'Password').pressSequentially(PASSWORD, { delay: 50 });
    const enteredAt = await popup.evaluate(() => {
      const time = now();
      [...document.querySelectorAll('button')]
        .find(({ textContent }) => textContent === 'Unlock')
        .click();
      return time;
    });
    const { value } = await outcome(page);
    await popup.close();
    return value - enteredAt;
  }
  report(
    'Password until receipt, beside Argon2id alone',
    await alternate(11, ours, await argon2Alone(page)),
    'ms',
    'at most 1.1',
  );
});

windowTest('a receipt follows the passkey', async ({ page, context, tinguin, provider }) => {
  await clearStorage(page, tinguin);
  await payBy(page, ['Create a passkey']);
  const times = [];
  await context.exposeFunction('noteAnswer', (time) => times.push(time));
  await context.addInitScript(() => {
    const { get } = navigator.credentials;
    navigator.credentials.get = (options) => get(options).finally(() => void noteAnswer(now()));
  });
  async function ours() {
    const popup = await askAndTime(page);
    await approve(popup);
    const { value } = await outcome(page);
    await popup.close();
    return value - times[provider.verbs.filter((verb) => verb === 'get').length - 1];
  }
  report(
    'Passkey until receipt, beside Argon2id alone',
    await alternate(11, ours, await argon2Alone(page)),
    'ms',
    'at most 0.15',
  );
});

windowTest('a large document appears', async ({ page }) => {
  const section = `<h2>A clause</h2><p>${'The buyer may return <b>any</b> book within thirty days, and say why. '.repeat(8)}</p>
    <ol><li>By post<li>By hand</ol><table><tr><th>Book<th>Price<tr><td>Atlas<td>42.50</table>`;
  const sized = (bytes) =>
    documentOf(section.repeat((bytes - 300) / JSON.stringify(section).length));
  report(
    'The first screen of a 2 MiB document, beside 20 KiB',
    await alternate(3, asking(page, sized(2 ** 21)), asking(page, sized(20 * 1024))),
    'ms',
    'at most 3',
  );

  await page.context().addInitScript(async () => {
    await window.painted;
    window.whole = new Promise((resolve) => {
      let [last, longest] = [now(), 0];
      setInterval(() => {
        [last, longest] = [now(), Math.max(longest, now() - last)];
        if (!document.querySelector('[aria-busy=true]')) resolve(longest);
      }, 10);
    });
  });
  const pauses = [];
  while (pauses.length < 3) {
    const popup = await ask(page, sized(2 ** 21));
    await button(popup, 'Decline').waitFor();
    pauses.push(await popup.evaluate(() => window.painted.then(() => window.whole)));
    await popup.close();
    await outcome(page);
  }
  reportAlone('The longest pause after that screen', median(pauses), 'ms', 'at most 200');
});
