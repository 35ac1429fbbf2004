import { thumbprintOf } from 'tinguin/verify';
import { download } from './support/files.ts';
import {
  answer,
  approve,
  button,
  closing,
  field,
  openUnlocked,
  PASSWORD,
  pickMenu,
} from './support/person.ts';
import { ask, decode, formOf, outcome, payBy, payment, receiptFor, visit } from './support/site.ts';
import { clearStorage, storedIn } from './support/storage.ts';
import { expect, test } from './support/test.ts';

const STRANGE_KEY = 'A'.repeat(43);

test.beforeEach(({ page, site }) => visit(page, site));

/** Opens a screen in a second tab, which the passkey unlocks. */
async function openScreen(context, tinguin, screen) {
  const tab = await context.newPage();
  await tab.goto(tinguin);
  await pickMenu(tab, 'Vault', screen);
  await button(tab, 'Unlock now').click();
  return tab;
}

test('a key that is not here is said before signing, and a new one takes consent', async ({
  page,
  provider,
}) => {
  const { sub } = await payBy(page, ['Create a passkey']);
  const popup = await ask(page, { ...payment(), keys: [STRANGE_KEY] });
  await approve(popup);
  await expect(popup.getByText('The site knows you by another key')).toBeVisible();
  await expect(button(popup, 'Restore a backup')).toBeVisible();
  await button(popup, 'Use my passkey').click();
  await expect(popup.getByRole('alert')).toContainText('does not hold the key');
  expect(await page.evaluate(() => outcomes)).toEqual([]);
  await closing(popup, button(popup, 'Sign with a new key').click());
  expect(decode((await outcome(page)).value).claims.sub).toBe(sub);
  expect(provider.passkeys).toHaveLength(1);
});

test("a guest's passkey signs once, and leaves nothing behind", async ({
  page,
  context,
  tinguin,
  provider,
}) => {
  const guest = await payBy(page, ['Create a passkey']);
  await clearStorage(page, tinguin);
  const owner = await payBy(page, ['Create a passkey']);
  const before = await storedIn(context, tinguin);

  provider.passkeys.reverse();
  // The guest closes the prompt for the owner's passkey.
  provider.failures = ['NotAllowedError'];
  const claims = await payBy(page, ['Use my passkey'], { keys: [guest.sub] });
  expect([claims.sub, claims.next_key]).toEqual([guest.sub, undefined]);
  expect(guest.sub).not.toBe(owner.sub);
  expect(await storedIn(context, tinguin)).toEqual(before);
});

test('Forget gives a new key, which another device finds, and the old one needs a yes @slow', async ({
  page,
  context,
  tinguin,
  provider,
}) => {
  const old = await payBy(page, ['Create a passkey']);
  const tab = await openScreen(context, tinguin, 'Receipts');
  await button(tab, 'Sites').click();
  await button(tab, 'Forget…').click();
  await button(tab, 'Forget').click();
  await expect(button(tab, 'Forget…')).toBeHidden();
  await tab.close();

  const fresh = await payBy(page, []);
  expect(fresh.sub).not.toBe(old.sub);
  const again = await payBy(page, ['Sign with the old key'], { keys: [old.sub] });
  expect([again.sub, again.next_key]).toEqual([old.sub, undefined]);

  await clearStorage(page, tinguin);
  expect((await payBy(page, ['Use my passkey'], { keys: [fresh.sub] })).sub).toBe(fresh.sub);
  expect(provider.passkeys).toHaveLength(1);
});

test.describe('with a password vault', () => {
  test.use({ returning: true });

  async function addPasskey(context, tinguin) {
    const tab = await context.newPage();
    await openUnlocked(tab, tinguin, 'Settings');
    await button(tab, 'Add a passkey…').click();
    await answer(tab, { Password: PASSWORD }, 'Add passkey');
    await button(tab, 'Remove passkey 1').waitFor();
    return tab;
  }

  test('a new passkey takes over by next_key, and then works on another device @slow', async ({
    page,
    context,
    site,
    tinguin,
    provider,
  }) => {
    const old = decode(await receiptFor(page, payment())).claims;
    const settings = await addPasskey(context, tinguin);
    await expect(settings.getByRole('region', { name: 'Keys for sites' })).toContainText(site);
    await settings.close();

    const handOver = await payBy(page, [], { keys: [old.sub] });
    expect(handOver.sub).toBe(old.sub);
    const keys = [old.sub, await thumbprintOf(handOver.next_key)];
    expect((await payBy(page, [], { keys })).sub).toBe(keys[1]);
    await clearStorage(page, tinguin);
    expect((await payBy(page, ['Use my passkey'], { keys })).sub).toBe(keys[1]);
    expect(provider.passkeys).toHaveLength(1);
  });

  test('Settings removes a way to unlock, but never the last', async ({
    context,
    tinguin,
    provider,
  }) => {
    const tab = await addPasskey(context, tinguin);
    await button(tab, 'Remove the password').click();
    await button(tab, 'Remove password').click();
    await expect(button(tab, 'Add a password…')).toBeVisible();
    await expect(tab.getByRole('button', { name: /^Remove/ })).toHaveCount(0);
    await expect(tab.getByText('Do not delete a passkey')).toBeVisible();

    await button(tab, 'Back up…').click();
    await field(tab, 'Backup password').fill('only for the file');
    await field(tab, 'Repeat backup password').fill('only for the file');
    const touches = provider.calls.length;
    expect((await download(tab, 'Save backup')).bytes.length).toBeGreaterThan(0);
    expect(provider.calls).toHaveLength(touches + 1);
  });

  test('after a passkey unlock, the check of typed texts shows its progress', async ({
    page,
    context,
    tinguin,
    provider,
  }) => {
    await (await addPasskey(context, tinguin)).close();
    const labels = ['One', 'Two', 'Three'];
    const request = formOf(...labels.map((label) => ({ type: 'EditField', name: label, label })));
    const popup = await ask(page, request);
    for (const label of labels)
      await field(popup, label).fill(label === 'Three' ? PASSWORD : `text number ${label}`);
    // Each check waits until the test lets it go on.
    await popup.evaluate(() => {
      const { postMessage } = Worker.prototype;
      const released = new Promise((resolve) => (window.release = resolve));
      Worker.prototype.postMessage = function (...args) {
        released.then(() => postMessage.apply(this, args));
      };
    });
    await approve(popup);
    await expect(popup.getByRole('dialog', { name: 'Checking what you typed' })).toBeVisible();
    await popup.evaluate(() => release());
    await expect(popup.getByRole('alert')).toContainText('You typed your TINGUIN password');
    expect(provider.verbs.at(-1)).toBe('get');
  });
});
