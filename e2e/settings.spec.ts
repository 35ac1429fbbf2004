import frozen from '../src/vault/fixtures/vault-v1.json' with { type: 'json' };
import { expectAccessible } from './support/axe.ts';
import { download } from './support/files.ts';
import { addAuthenticator } from './support/passkeys.ts';
import {
  answer,
  approve,
  button,
  closing,
  field,
  openUnlocked,
  PASSWORD,
  pickMenu,
  setUp,
  unlock,
} from './support/person.ts';
import { quickVault } from './support/quick-vault.ts';
import { ask, closed, decode, outcome, payment, visit } from './support/site.ts';
import { readRecords, writeRecords } from './support/storage.ts';
import { expect, test } from './support/test.ts';

test.use({ returning: true });

async function backUp(page) {
  await button(page, 'Back up…').click();
  await field(page, 'Password').fill(PASSWORD);
  const { path } = await download(page, 'Save backup');
  await button(page, 'It is saved').click();
  await expect(page.getByText('All your keys are in your last backup')).toBeVisible();
  return path;
}

async function restore(page, path) {
  await field(page, 'Backup file').setInputFiles(path);
  await answer(page, { 'Backup password': PASSWORD }, 'Restore');
  await expect(field(page, 'Backup file')).toBeHidden();
}

test('the password and the mark change, and Lock reaches another window', async ({
  page,
  context,
  tinguin,
}) => {
  await page.setViewportSize({ width: 360, height: 700 });
  await openUnlocked(page, tinguin, 'Settings');
  await expectAccessible(page, 'settings');
  await button(page, 'Change mark…').click();
  await answer(page, { Password: PASSWORD, 'Security phrase': 'Red kettle' }, 'Change mark');
  await button(page, 'Change password…').click();
  await field(page, 'New password').fill('password1');
  await expect(page.getByText('Very weak')).toBeVisible();
  const next = 'seven herons wade upstream';
  await answer(
    page,
    { Password: PASSWORD, 'New password': next, 'Repeat new password': next },
    'Change password',
  );
  await expect(page.getByText('Your password is changed')).toBeVisible();

  const other = await context.newPage();
  await other.goto(tinguin);
  await expect(other.getByText('Red kettle')).toBeVisible();
  await button(other, 'Enter password').click();
  await unlock(other, next);
  await button(other, 'Lock now').click();
  await expect(button(page, 'Enter password')).toBeVisible();
});

test('Lock now in a locked window locks the others', async ({ page, context, tinguin }) => {
  await openUnlocked(page, tinguin);
  const other = await context.newPage();
  await other.goto(tinguin);
  await button(other, 'Enter password').waitFor();
  await pickMenu(other, 'Vault', 'Lock now');
  await expect(button(page, 'Enter password')).toBeVisible();
});

test('news leaves the status line at the first click once it could be read', async ({
  page,
  tinguin,
}) => {
  await openUnlocked(page, tinguin);
  await backUp(page);
  const status = page.locator('.tg-status');
  await expect(status).toHaveText('Your vault is backed up.');
  await page.evaluate(() => {
    const now = performance.now.bind(performance);
    performance.now = () => now() + 5000;
  });
  await status.click();
  await expect(status).toHaveText(`This is TINGUIN at ${new URL(tinguin).host}`);
});

test('with a passkey, a payment is Approve and one touch', async ({ page, tinguin }) => {
  await addAuthenticator(page);
  await openUnlocked(page, tinguin, 'Settings');
  await button(page, 'Add a passkey…').click();
  await answer(page, { Password: PASSWORD }, 'Add passkey');
  await expect(button(page, 'Remove passkey 1')).toBeVisible();
  // The virtual authenticator belongs to this tab, so the payment is made in it.
  await page.reload();
  await button(page, 'Try a sample payment').click();
  await approve(page);
  await expect(page.getByRole('dialog', { name: 'Your receipt' })).toContainText('7.40 EUR');
});

test('a passkey with no PRF is refused with the reason', async ({ page, tinguin }) => {
  await addAuthenticator(page, { hasPrf: false });
  await openUnlocked(page, tinguin, 'Settings');
  await button(page, 'Add a passkey…').click();
  await answer(page, { Password: PASSWORD }, 'Add passkey');
  await expect(page.getByRole('alert')).toContainText('lacks the PRF');
  expect((await readRecords(page)).vault).toBe((await quickVault(frozen)).vault);
});

test('a backup restores from set-up in a fresh browser, and the site gets the same key', async ({
  page,
  tinguin,
  site,
}) => {
  async function pay(enter) {
    await visit(page, site);
    const popup = await ask(page, payment());
    await enter(popup);
    const { value } = await outcome(page);
    await closed(popup);
    return decode(value).header.jwk;
  }
  const key = await pay(async (popup) => (await approve(popup), unlock(popup)));
  await openUnlocked(page, tinguin);
  await expect(page.getByText('you lose your keys for sites')).toBeVisible();
  const path = await backUp(page);

  await writeRecords(page, tinguin, {});
  const again = await pay(async (popup) => {
    await approve(popup);
    await button(popup, 'Restore a backup').click();
    await field(popup, 'Backup file').setInputFiles(path);
    await closing(popup, answer(popup, { 'Backup password': PASSWORD }, 'Restore'));
  });
  expect(again).toEqual(key);
});

test('a forgotten password leads to a restore, or to a reset that says what is lost', async ({
  page,
  tinguin,
}) => {
  await openUnlocked(page, tinguin);
  const path = await backUp(page);
  async function forget(way) {
    await button(page, 'Lock now').click();
    await button(page, 'Enter password').click();
    await button(page, 'Forgot password?').click();
    await page.getByRole('radio', { name: way }).check();
    await button(page, 'Continue').click();
  }
  await forget('Restore a backup');
  await restore(page, path);
  await expect(page.getByText('Your vault is open again')).toBeVisible();
  await forget('Delete the vault');
  await expect(page.getByRole('dialog').last()).toContainText('Sites will no longer know you');
  await page.getByRole('checkbox').check();
  await button(page, 'Delete vault').click();
  await setUp(page, 'quite another password');
  await forget('Restore a backup');
  await restore(page, path);
  await expect(page.getByText('This backup does not open the vault that is here')).toBeVisible();
  await button(page, 'Cancel').click();
  await unlock(page, 'quite another password');
  await pickMenu(page, 'Vault', 'Settings');
  await button(page, 'Restore…').click();
  await restore(page, path);
  await expect(page.getByText('Restored 0 keys, 1 site').first()).toBeVisible();
});
