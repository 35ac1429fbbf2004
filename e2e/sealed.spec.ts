import { execSync } from 'node:child_process';
import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { createCertificateMan } from 'tinguin/certificates';
import { createCryptoMan, createMemoryArchive } from 'tinguin/crypto';
import { createSealedHandler, createStatementMan, httpListener } from 'tinguin/statements';
import { expectAccessible } from './support/axe.ts';
import { scratchFile } from './support/files.ts';
import {
  addAuthority,
  approve,
  button,
  closing,
  field,
  openUnlocked,
  PASSWORD,
  popupFrom,
  requestOf,
  SEED,
  unlock,
} from './support/person.ts';
import { formOf, onClick, outcome, visit } from './support/site.ts';
import { expect, test } from './support/test.ts';

test.use({ returning: true });
test.setTimeout(120_000);

const SECRET = 'a secret for the server alone';
const PIN = { type: 'PasswordField', name: 'pin', label: 'PIN' };

/** A key, and the path of a request for its certificate. */
function newKey(name) {
  const folder = dirname(scratchFile(`${name}.key`, ''));
  execSync(
    `openssl req -newkey ed25519 -nodes -keyout ${name}.key -subj /CN=Shop -out ${name}.csr`,
    { cwd: folder, stdio: 'pipe' },
  );
  return { key: readFileSync(`${folder}/${name}.key`), csr: `${folder}/${name}.csr` };
}

/** Answers the page's `/sealed` in this process, and records what passes. */
async function route(page, handle) {
  const passed = [];
  await page.unrouteAll({ behavior: 'ignoreErrors' });
  await page.route('**/sealed', async (route) => {
    const post = new Request(route.request().url(), {
      method: 'POST',
      body: route.request().postData(),
    });
    const response = await handle(post);
    passed.push(route.request().postData(), await response.text());
    await route.fulfill({ body: passed.at(-1) }).catch(() => undefined);
  });
  return passed;
}

async function serve(page, server, order = {}) {
  const [handler, accepted] = [await createSealedHandler(server), []];
  const accept = (answer) => (accepted.push(answer), 'thanks');
  const passed = await route(page, (post) =>
    handler.handle(post, {
      request: () => formOf(PIN),
      key: 'first-use',
      sessionKey: 'first-use',
      accept,
      ...order,
    }),
  );
  return { passed, accepted, fingerprint: handler.fingerprint };
}

/** A server that, unlike the handler, shows its certificate to the visitors of any origin. */
async function serveAsAnyone(page, key, certificate) {
  const cryptoMan = createCryptoMan({ archive: createMemoryArchive() });
  await cryptoMan.generateMasterKey({
    seed: SEED,
    password: PASSWORD,
    mark: { phrase: 'Server', colour: 'red' },
  });
  await cryptoMan.importKeys(key);
  await createCertificateMan({ cryptoMan }).storeCertificate(certificate);
  const [man, listen] = [createStatementMan({ cryptoMan }), httpListener()];
  await man.init();
  await route(page, (post) =>
    listen(post, async (comPoint) =>
      (await man.openResponderStatementSession(comPoint, { partner: () => true })).receive(),
    ),
  );
}

async function startSealed(page) {
  const popup = await onClick(page, () => requestSealed(tinguinUrl, '/sealed'));
  await unlock(popup);
  return popup;
}

async function finish(page, popup) {
  await field(popup, 'PIN').fill(SECRET);
  await closing(popup, approve(popup));
  expect(await outcome(page)).toEqual({ value: 'thanks' });
}

async function expectRefusal(page, popup, words) {
  await expect(popup.getByText(words)).toBeVisible();
  expect((await outcome(page)).code).toBe('not-allowed');
  await popup.close();
}

for (const [exchange, firstMessage] of [
  ['SIMPLE', 'key.'],
  ['MUTUAL', 'commit.'],
]) {
  test(`with ${exchange}, the secret reaches the server and is in nothing that the page gets`, async ({
    page,
    site,
  }) => {
    await page.addInitScript(() => {
      window.heard = [];
      const { set } = Object.getOwnPropertyDescriptor(MessagePort.prototype, 'onmessage');
      Object.defineProperty(MessagePort.prototype, 'onmessage', {
        set(handler) {
          set.call(this, (event) => (heard.push(JSON.stringify(event.data)), handler(event)));
        },
      });
    });
    await visit(page, site);
    const { passed, accepted, fingerprint } = await serve(page, {
      origin: site,
      ...newKey('a'),
      preferences: { 'key-exchange': [exchange] },
    });
    const popup = await startSealed(page);
    await expect(popup.getByText(fingerprint.slice(0, 22))).toBeVisible();
    await button(popup, 'Accept key').click();
    await expect(popup.getByText('by a key that you accepted')).toBeVisible();
    await finish(page, popup);

    expect(accepted).toMatchObject([
      { secrets: { pin: SECRET }, claims: { via: 'sealed', aud: site } },
    ]);
    const heard = await page.evaluate(() => window.heard);
    expect(heard.join()).toContain(firstMessage);
    const pieces = [...heard, ...passed].flatMap((text) => [
      text,
      ...text.split(/[^\w-]/).map((part) => Buffer.from(part, 'base64url')),
    ]);
    for (const words of [SECRET, '"PIN"', accepted[0].receipt.slice(-40)])
      expect(pieces.join()).not.toContain(words);
  });
}

test('both keys are pinned, and unsealed secrets are refused until the person resets it @slow', async ({
  page,
  context,
  site,
  tinguin,
}) => {
  await visit(page, site);
  const server = { origin: site, ...newKey('a') };
  const { accepted } = await serve(page, server);
  let popup = await startSealed(page);
  await button(popup, 'Accept key').click();
  await finish(page, popup);

  await serve(page, server, { key: accepted[0].key, sessionKey: accepted[0].sessionKey });
  await finish(page, await startSealed(page));
  await serve(page, server, { sessionKey: "another person's" });
  await expectRefusal(page, await startSealed(page), 'knows this account by another key');

  await serve(page, { origin: site, ...newKey('b') });
  popup = await startSealed(page);
  await button(popup, 'Accept new key').click();
  await expectAccessible(popup, 'a changed key');
  await expect(popup.getByText('Someone may be trying to steal')).toBeVisible();
  await closing(popup, button(popup, 'Decline').click());
  expect((await outcome(page)).code).toBe('declined');

  const askUnsealed = () =>
    onClick(page, (request) => requestForm(tinguinUrl, request), formOf(PIN));
  await expectRefusal(page, await askUnsealed(), 'may not ask for a secret unsealed');
  popup = await onClick(
    page,
    async (view) =>
      (await openSession(tinguinUrl, 'S')).addWindow({
        type: 'FreeDialog',
        title: 'T',
        views: [view],
      }),
    PIN,
  );
  expect((await outcome(page)).code).toBe('not-allowed');
  await popup.close();

  const home = await context.newPage();
  await openUnlocked(home, tinguin, 'Receipts');
  await button(home, 'Sites').click();
  await button(home, 'Reset sealing…').click();
  await button(home, 'Reset').click();
  await expect(button(home, 'Reset sealing…')).toBeHidden();
  await expect(requestOf(await askUnsealed())).toContainText('PIN');
});

test('a certified server needs no question, and a wrong, expired or revoked certificate is refused @slow', async ({
  page,
  context,
  site,
  tinguin,
  ca,
}) => {
  const home = await context.newPage();
  await openUnlocked(home, tinguin, 'Certificates');
  await addAuthority(home, ca);
  await visit(page, site);
  const { key, csr } = newKey('a');
  const certify = (origin) =>
    ca.command('certify', csr, '--kind', 'site', '--field', `origin=${origin}`);
  const certificate = certify(site);
  await serve(page, { origin: site, key, certificate });
  let popup = await startSealed(page);
  await expect(popup.getByText('No authority of yours vouches')).toBeVisible();
  await closing(popup, button(popup, 'Decline').click());
  await outcome(page);

  await button(home, 'Authorities').click();
  await field(home, 'Trust it to name sites').check();
  await home.getByText('is saved').waitFor();
  await home.close();
  popup = await startSealed(page);
  await expect(popup.getByText('which TINGUIN Authority certifies')).toBeVisible();
  await finish(page, popup);

  popup = await onClick(page, () => requestSealed(tinguinUrl, '/sealed'));
  await field(popup, 'Password').waitFor();
  await popup.evaluate(() => {
    const { now } = Date;
    Date.now = () => now() + 400 * 86_400_000;
  });
  await unlock(popup);
  await expectRefusal(page, popup, 'expired at');

  ca.command('revoke', new X509Certificate(certificate).serialNumber);
  await expectRefusal(page, await startSealed(page), 'was revoked');
  await serve(page, { origin: site, key });
  popup = await startSealed(page);
  await expect(popup.getByText('no longer shows a certificate')).toBeVisible();
  await popup.close();
  await outcome(page);

  const other = 'https://other.example';
  await serve(page, { origin: other, key, certificate: certify(other) });
  await expectRefusal(page, await startSealed(page), 'ended the session');
  await serveAsAnyone(page, key, certify(other));
  await expectRefusal(page, await startSealed(page), `is for ${other}, not for ${site}`);
});

test('the shop saves a test card, and shows what its page could see', async ({ page, shop }) => {
  await page.goto(shop);
  const popup = await popupFrom(page, 'Save a card');
  await unlock(popup);
  await expect(popup.getByText('a key that the site has published')).toBeVisible();
  await field(popup, 'Name on the card').fill('A Tester');
  await field(popup, 'Card number').fill('4111 1111 1111 1111');
  await closing(popup, approve(popup));
  await expect(page.getByText('The card that ends in 1111 is saved')).toBeVisible();
  await expect(page.locator('#seen')).toContainText('encrypted.');
  await expect(page.locator('#seen')).not.toContainText('4111 1111');
});
