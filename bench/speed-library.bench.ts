import { importJWK, jwtVerify } from 'jose';
import sirv from 'sirv';
import { createTestPerson } from '../dist/lib/testing.js';
import { verifyReceipt } from '../dist/lib/verify.js';
import { build } from 'vite';
import { startServer } from '../e2e/support/servers.ts';
import { decode, payment } from '../e2e/support/site.ts';
import { test } from '../e2e/support/test.ts';
import { alternate, median, report, reportAlone } from './support/measure.ts';

let host;
test.beforeAll(async () => {
  const outDir = test.info().outputPath('page');
  await build({ configFile: false, root: 'bench/peers', logLevel: 'error', build: { outDir } });
  // Isolation gives the page a fine clock.
  const isolate = (response) =>
    response
      .setHeader('Cross-Origin-Opener-Policy', 'same-origin')
      .setHeader('Cross-Origin-Embedder-Policy', 'require-corp');
  host = await startServer(sirv(outDir, { setHeaders: isolate }));
});
test.afterAll(() => host.stop());

async function load(page) {
  await page.goto(host.url);
  await page.waitForFunction(() => window.draw);
  return page;
}

/** In the page: opens a question in the session in front, and closes it. */
async function openQuestion() {
  const html = '<p>Is <b>this</b> a question?</p>';
  const time = await untilPainted(
    () => window.front.addWindow(new YesNoHTML(html, 'Yes', 'No'), 'AUTO_PLACE_CENTER'),
    'a question',
  );
  window.front.removeAllWindows();
  return time;
}

test('a dialog', async ({ page }) => {
  await load(page);
  await page.evaluate(async () => void ([window.front] = await draw()));
  async function sweetAlert() {
    const options = {
      html: '<p>Is <b>this</b> a question?</p>',
      showCancelButton: true,
      animation: false,
    };
    const time = await untilPainted(() => Swal.fire(options), 'a question');
    Swal.close();
    return time;
  }
  const times = await alternate(
    100,
    () => page.evaluate(openQuestion),
    () => page.evaluate(sweetAlert),
    10,
  );
  report('Opening a YesNoHTML, beside SweetAlert2', times, 'ms', 'at most 1');
});

test('many sessions', async ({ page }) => {
  await load(page);
  const [switching, opening] = [
    { 10: [], 1000: [] },
    { 10: [], 1000: [] },
  ];
  const round = (count) => async () => {
    await page.evaluate(async (count) => {
      const all = await draw(count);
      for (const session of all)
        session.addWindow(new ConfirmHTML(`In ${session.name}.`), 'AUTO_PLACE_CENTER');
      window.all = all;
    }, count);
    for (let i = 0; i < 24; i++) {
      const times = [
        await page.evaluate(
          (index) => {
            window.front = all[index];
            const tab = document.querySelectorAll('[role=tab]')[index];
            return untilPainted(() => tab.click(), `In Session ${index}.`);
          },
          1 + (i % 2),
        ),
        await page.evaluate(async () => {
          const question = new YesNoHTML('A question?');
          const time = await untilPainted(
            () => front.addWindow(question, 'AUTO_PLACE_CENTER'),
            'A question',
          );
          front.removeWindow(question);
          return time;
        }),
      ];
      if (i >= 4) [switching, opening].forEach((samples, n) => samples[count].push(times[n]));
    }
  };
  await alternate(4, round(1000), round(10), 0);
  report(
    'Switching, with 1,000 sessions beside 10',
    [switching[1000], switching[10]].map(median),
    'ms',
    'at most 1.5',
  );
  report(
    'Opening a dialog, with 1,000 sessions beside 10',
    [opening[1000], opening[10]].map(median),
    'ms',
    'at most 1.5',
  );
});

test('the heap', async ({ page, context }) => {
  await load(page);
  await page.evaluate(async () => void ([window.front] = await draw()));
  const devtools = await context.newCDPSession(page);
  async function heapAfter(count) {
    await page.evaluate(async (count) => {
      while (count-- > 0) {
        const dialog = new YesNoHTML(`Question ${count}?`);
        front.addWindow(dialog);
        const answer = dialog.modally();
        while (!document.querySelector('[role=dialog] .tg-primary')) await scheduler.yield();
        document.querySelector('[role=dialog] .tg-primary').click();
        await answer;
        front.removeWindow(dialog);
        while (document.querySelector('[role=dialog]')) await scheduler.yield();
      }
      await afterPaint();
    }, count);
    for (let i = 0; i < 3; i++) await devtools.send('HeapProfiler.collectGarbage');
    const { usedSize, embedderHeapUsedSize } = await devtools.send('Runtime.getHeapUsage');
    return (usedSize + embedderHeapUsedSize) / 1e6;
  }
  const early = await heapAfter(100);
  reportAlone(
    'Heap after 10,000 dialogs, more than after 100',
    (await heapAfter(9900)) - early,
    'MB',
    'at most 2',
  );
});

test('CryptoMan', async ({ page }) => {
  await load(page);
  await page.evaluate(async () => {
    const man = createCryptoMan({ archive: createMemoryArchive() });
    await man.generateMasterKey({
      seed: crypto.randomUUID(),
      password: 'for the bench',
      mark: { phrase: 'Mark', colour: 'red' },
    });
    const { secKeyInfo } = await man.generatePubKeyPair('ECDSA-P-256');
    const ecdsa = { name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256' };
    const { privateKey } = await crypto.subtle.generateKey(ecdsa, false, ['sign']);
    const message = new Uint8Array(1024);
    window.work = {
      sign: () => man.generateSignature(message, secKeyInfo),
      bareSign: () => crypto.subtle.sign(ecdsa, privateKey, message),
    };
  });
  const timing = (name, count) => () =>
    page.evaluate(
      async ([name, count]) => {
        const began = performance.now();
        for (let i = 0; i < count; i++) await work[name]();
        return (performance.now() - began) / count;
      },
      [name, count],
    );
  report(
    'Signing, beside WebCrypto',
    await alternate(40, timing('sign', 300), timing('bareSign', 300), 5),
    'ms',
    'at most 1.15',
  );
});

test('verifyReceipt, each with a new key', async () => {
  const origin = 'https://shop.example';
  const request = payment({ items: [{ label: 'Atlas', quantity: 1, amount: '42.50' }] });
  const rate = (verify) => async () => {
    const receipts = [];
    while (receipts.length < 300) {
      const person = await createTestPerson({ tinguinUrl: 'https://tinguin.example' });
      const receipt = await person.approve(request, { origin });
      receipts.push([receipt, decode(receipt).header.jwk]);
    }
    const began = performance.now();
    for (const [receipt, key] of receipts) await verify(receipt, key);
    return 300_000 / (performance.now() - began);
  };
  const ours = rate((receipt, key) => verifyReceipt(receipt, { request, origin, key }));
  const peer = rate(async (receipt, key) =>
    jwtVerify(receipt, await importJWK(key, 'ES256'), { audience: origin }),
  );
  report(
    'verifyReceipt, beside jwtVerify',
    await alternate(12, ours, peer, 3),
    'a second',
    'at least 1.5',
  );
});
