import { execSync, spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { request as forward } from 'node:http';
import { download } from '../support/files.ts';
import {
  answer,
  approve,
  button,
  field,
  openUnlocked,
  PASSWORD,
  pickMenu,
  popupFrom,
  setUp,
  unlessClosed,
  unlock,
} from '../support/person.ts';
import { startProgram, startServer } from '../support/servers.ts';
import { decode } from '../support/site.ts';
import { clearStorage } from '../support/storage.ts';
import { expect, test } from '../support/test.ts';

/** Version 1 of every format, and of the API. */
const RELEASED = '064e76aa70010e1a4a437447bbf1a67a9d554294';

test.skip(
  spawnSync('git', ['cat-file', '-e', RELEASED]).status !== 0,
  'This clone lacks the released commit.',
);

function buildReleased() {
  const folder = test.info().outputPath('released');
  mkdirSync(folder, { recursive: true });
  execSync(`git archive ${RELEASED} | tar x -C "${folder}"`);
  execSync('npm ci', { cwd: folder, stdio: 'pipe' });
  return folder;
}

/** One origin, whose app can be exchanged as a host does it. */
async function startHost(upstream) {
  const server = await startServer((request, response) => {
    const { url, method, headers } = request;
    request.pipe(
      forward(host.upstream + url, { method, headers }, (answer) =>
        answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
      ),
    );
  });
  const host = { upstream, url: `http://localhost:${server.port}`, stop: server.stop };
  return host;
}

test('the released shop, vault, passkey and backup go on working with this window', async ({
  page,
  context,
  tinguin,
  ca,
  provider,
  tolerated,
}) => {
  // The released shop has no well-known file, and the browser reports the attempt to read it.
  tolerated.push(/well-known\/tinguin\.json/, /ERR_FAILED/);
  const folder = buildReleased();
  const released = await startProgram([`${folder}/dist/lib/cli.js`, 'serve', '--port', '0']);
  const host = await startHost(released.url);
  const shop = await startProgram([`${folder}/examples/shop/server.js`], {
    SHOP_PORT: '0',
    TINGUIN_URL: host.url,
    CA_URL: ca.url,
    SHOP_KEY: `${folder}/shop.key`,
  });

  async function pay(act) {
    await page.reload();
    const popup = await popupFrom(page, 'Pay');
    await act(popup);
    await expect(page.getByRole('heading', { name: /is paid/ })).toBeVisible();
    await popup.close();
    return decode(await page.locator('#receipt').textContent()).claims;
  }
  async function saveCard(enter) {
    await page.reload();
    const popup = await popupFrom(page, 'Save a card');
    await enter?.(popup);
    await field(popup, 'Name on the card').fill('A Tester');
    await field(popup, 'Card number').fill('4111 1111 1111 1111');
    await approve(popup);
    await expect(page.getByText('The card that ends in 1111 is saved')).toBeVisible();
    await popup.close();
  }
  async function addPasskey(tab, number) {
    await button(tab, 'Add a passkey…').click();
    await answer(tab, { Password: PASSWORD }, 'Add passkey');
    await button(tab, `Remove passkey ${number}`).waitFor();
  }

  try {
    await page.goto(shop.url);
    const { sub } = await pay((popup) => setUp(popup).then(() => approve(popup)));
    await saveCard((popup) => unlock(popup).then(() => button(popup, 'Accept key').click()));
    const tab = await context.newPage();
    await openUnlocked(tab, host.url, 'Settings');
    await addPasskey(tab, 1);
    await button(tab, 'Back up…').click();
    await field(tab, 'Password').fill(PASSWORD);
    const backup = await download(tab, 'Save backup');
    await tab.goto('about:blank');

    host.upstream = tinguin;
    expect(await pay(approve)).toMatchObject({ sub });
    await saveCard();

    // A new root hands over, which the released shop knows nothing of.
    await tab.goto(host.url);
    await pickMenu(tab, 'Vault', 'Settings');
    await button(tab, 'Unlock now').click();
    await addPasskey(tab, 2);
    await tab.close();
    expect(provider.passkeys).toHaveLength(2);
    expect(await pay(approve)).toMatchObject({ sub, next_key: { kty: 'EC' } });
    await saveCard();

    await clearStorage(page, host.url);
    const restored = await pay(async (popup) => {
      await approve(popup);
      await button(popup, 'Restore a backup').click();
      await field(popup, 'Backup file').setInputFiles(backup.path);
      await answer(popup, { 'Backup password': PASSWORD }, 'Restore').catch(unlessClosed);
    });
    expect(restored.sub).toBe(sub);
    await saveCard(unlock);
  } finally {
    for (const each of [released, host, shop]) each.stop();
  }
});
