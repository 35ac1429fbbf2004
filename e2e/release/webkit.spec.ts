import { mkdirSync } from 'node:fs';
import { thumbprintOf, verifyReceipt } from 'tinguin/verify';
import { PASSWORD } from '../support/person.ts';
import { documentOf, formOf, payment } from '../support/site.ts';
import { expect, test as base } from '../support/test.ts';
import { startWebKit } from '../support/webkit.ts';

const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from here.
  async webkit({}, use, { outputDir }) {
    mkdirSync(outputDir, { recursive: true });
    const webkit = await startWebKit(outputDir);
    await use(webkit);
    await webkit.stop();
  },
});

async function unlock(webkit) {
  await webkit.type('Password', PASSWORD);
  await webkit.press('Unlock');
}

async function setUp(webkit) {
  await webkit.type('Password', PASSWORD);
  await webkit.type('Repeat password', PASSWORD);
  await webkit.press('Create vault');
}

const picture = (webkit, name) => webkit.screenshot(test.info().outputPath(`${name}.png`));

test('in WebKit: two payments under one derived key, a document, a form, a session and a redirect', async ({
  webkit,
  site,
  tinguin,
}) => {
  await webkit.goTo(site);
  const [page] = await webkit.windows();
  async function click(action, request) {
    await webkit.see('Ask');
    await webkit.run(`window.action = () => (${action})(arguments[0])`, request);
    await webkit.press('Ask');
  }
  async function inWindow(
    request,
    act,
    action = (request) => requestConfirmation(tinguinUrl, request),
  ) {
    await click(action, request);
    await expect.poll(webkit.windows).toHaveLength(2);
    await webkit.switchTo((await webkit.windows()).find((handle) => handle !== page));
    // The last click closes the window, which may be reported as its failure.
    const failure = await act().catch((error) => error);
    await expect
      .poll(webkit.windows, { message: String(failure), timeout: 30_000 })
      .toEqual([page]);
    await webkit.switchTo(page);
    return webkit.run('return outcomes.shift().value');
  }
  async function sign(name) {
    await webkit.see('You sign what is shown');
    picture(webkit, name);
    await webkit.press('Approve');
    await unlock(webkit);
  }

  const first = payment();
  const paid = await inWindow(first, async () => {
    await webkit.press('Approve');
    await webkit.see('Repeat password');
    picture(webkit, 'set-up');
    await setUp(webkit);
    await webkit.see('Keep your keys safe');
    picture(webkit, 'done');
    await webkit.press('Close this window');
  });
  const { key } = await verifyReceipt(paid, {
    request: first,
    origin: site,
    key: 'first-use',
    issuer: tinguin,
  });
  const claimsOf = async (receipt, request) =>
    (await verifyReceipt(await receipt, { request, origin: site, key })).claims;

  const second = payment({ keys: [await thumbprintOf(key)] });
  await claimsOf(
    inWindow(second, () => sign('payment')),
    second,
  );

  const terms = documentOf(`<style>
    ol { counter-reset: c; list-style: none } li { counter-increment: c } li::before { content: counters(c, ".") " " }
    .old { text-decoration: line-through } div { display: flex }
    </style><ol><li>Pay <span class=old>10</span> 12<span style="vertical-align: super">1</span><ol><li>Soon</ol></ol><div><b>A</b><b>2</b></div>`);
  expect(
    (
      await claimsOf(
        inWindow(terms, () => sign('document')),
        terms,
      )
    ).shown,
  ).toBe('Terms\n1 Pay ⟦struck 10⟧ 12⟦sup 1⟧\n1.1 Soon\nA\t2');

  const form = formOf(
    { type: 'EditField', name: 'city', label: 'City' },
    { type: 'CheckBox', name: 'agrees', label: 'I agree' },
    { type: 'PopupGroup', name: 'size', label: 'Size', options: ['S', 'M'], value: 'M' },
  );
  const filled = inWindow(form, async () => {
    await webkit.type('City', 'Bern');
    await webkit.press('I agree');
    await sign('form');
  });
  expect((await claimsOf(filled, form)).answers).toEqual({ city: 'Bern', agrees: true, size: 'M' });

  const third = payment();
  const inSession = inWindow(
    third,
    async () => {
      await webkit.see('Wrap it?');
      picture(webkit, 'session');
      await webkit.press('OK');
      await sign('session-payment');
    },
    async (request) => {
      const session = await openSession(tinguinUrl, 'Order');
      await (await session.addWindow({ type: 'YesNoHTML', html: 'Wrap it?' })).modally();
      return session.requestConfirmation(request).finally(() => session.end());
    },
  );
  await claimsOf(inSession, third);

  const fourth = payment();
  await click((request) => redirectForConfirmation(tinguinUrl, request), fourth);
  await sign('redirect');
  await webkit.see('Ask');
  expect((await claimsOf(webkit.run('return takeRedirectResult()'), fourth)).via).toBe('redirect');
});

test('in WebKit: a file is encrypted and decrypted', async ({ webkit, tinguin }) => {
  await webkit.goTo(tinguin);
  await webkit.press('Set up now');
  await setUp(webkit);
  await webkit.see('Lock now');
  picture(webkit, 'home');
  for (const name of ['Vault', 'Files', 'Make a key…']) await webkit.press(name);
  await webkit.type('Name', 'Mine');
  await webkit.press('Make key');
  await webkit.see('Mine');
  // MiniBrowser asks where to save each download, so the test takes the file from the link.
  await webkit.run(`
    const blobs = new Map();
    const { createObjectURL } = URL;
    URL.createObjectURL = (blob) => { const url = createObjectURL(blob); blobs.set(url, blob); return url; };
    HTMLAnchorElement.prototype.click = function () { window.file = new File([blobs.get(this.href)], this.download); };
    window.plain = Uint8Array.from({ length: 200000 }, () => 256 * Math.random());
    window.file = new File([plain], 'data.bin');`);
  for (const [verb, name] of [
    ['Encrypt', 'data.bin.age'],
    ['Decrypt', 'data.bin'],
  ]) {
    await webkit.press(verb);
    await webkit.run(`
      const input = [...document.querySelectorAll('input[multiple]')].find((each) => !each.parentElement.closest('[hidden]'));
      const picked = new DataTransfer();
      picked.items.add(file);
      input.files = picked.files;
      input.dispatchEvent(new Event('change', { bubbles: true }));`);
    await webkit.see('KiB');
    await webkit.press(`${verb} files`);
    await expect.poll(() => webkit.run('return file.name')).toBe(name);
    picture(webkit, verb);
  }
  expect(
    await webkit.run(
      'return file.arrayBuffer().then((bytes) => new Uint8Array(bytes).join() === plain.join())',
    ),
  ).toBe(true);
});
