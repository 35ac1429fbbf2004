import { execFileSync, spawnSync } from 'node:child_process';
import { createPrivateKey, createPublicKey, generateKeyPairSync, sign, verify } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { expectAccessible } from './support/axe.ts';
import { download, dropFile, scratchFile } from './support/files.ts';
import { answer, button, chooseFiles, field, openUnlocked, PASSWORD } from './support/person.ts';
import { expect, test } from './support/test.ts';

test.use({ returning: true, viewport: { width: 360, height: 700 } });
test.beforeEach(({ page, tinguin }) => openUnlocked(page, tinguin, 'Keys'));

test('a person makes a key, signs, exports, renames and deletes it', async ({ page }) => {
  await expect(page.getByText('No keys of your own yet')).toBeVisible();
  await button(page, 'Make a key…').click();
  await answer(page, { Name: '<b>Work</b>' }, 'Make key');
  await expect(page.getByRole('heading', { name: '<b>Work</b>' })).toBeVisible();
  await answer(page, { Message: 'Grüße' }, 'Sign');
  const signature = (await download(page, 'Save signature')).bytes;
  const publicKey = (await download(page, 'Save public key')).bytes;
  expect(verify('sha256', Buffer.from('Grüße'), publicKey, signature)).toBe(true);
  await answer(page, { Message: 'Grüsse' }, 'Verify');
  await expect(page.getByText('The signature is not valid')).toBeVisible();
  await expectAccessible(page, 'a key');

  await button(page, 'Export secret key…').click();
  const passphrase = 'for the file';
  const fields = { 'Password for the file': passphrase, 'Repeat it': passphrase };
  await answer(page, { Password: 'not the one', ...fields }, 'Export');
  await expect(page.getByRole('alert')).toContainText('Wrong password');
  await field(page, 'Password').fill(PASSWORD);
  const key = (await download(page, 'Export')).bytes;
  expect(`${key}`).toContain('ENCRYPTED PRIVATE KEY');
  expect(
    verify('sha256', Buffer.from('Grüße'), createPrivateKey({ key, passphrase }), signature),
  ).toBe(true);

  await button(page, 'Rename…').click();
  await answer(page, { Name: 'Office' }, 'Rename');
  await page.getByRole('heading', { name: 'Office' }).waitFor();
  await button(page, 'Delete…').click();
  await expect(page.getByRole('dialog').last()).toContainText(
    /not be able to sign.*not in your last backup/,
  );
  await button(page, 'Delete').click();
  await expect(page.getByText('No keys of your own yet')).toBeVisible();
});

test('keys come in by picker, drop and paste, and check a signed file', async ({ page }) => {
  // Node 20 can deadlock if it collects garbage while it exports a newly generated key as a JWK.
  const ed = generateKeyPairSync('ed25519', {
    privateKeyEncoding: { type: 'pkcs8', format: 'pem' },
  });
  const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-384' });
  const zone = page.getByLabel('Drop or paste a key here');

  await button(page, 'Import…').click();
  await dropFile(page, zone, 'notes.txt', 'No key here');
  await expect(page.getByRole('alert')).toContainText('no key file');
  const pem = privateKey.export({
    type: 'pkcs8',
    format: 'pem',
    cipher: 'aes-256-cbc',
    passphrase: 'pw',
  });
  await chooseFiles(
    page,
    'Choose a file…',
    scratchFile('old.key', Buffer.from(`\ufeff${pem}`, 'utf16le')),
  );
  await answer(page, { "The file's password": 'pw' }, 'Open');
  await button(page, 'Import').click();
  await expect(page.getByText('Signing: ECDSA-P-384')).toBeVisible();

  await button(page, '‹ All keys').click();
  await button(page, 'Import…').click();
  await expectAccessible(page, 'the list');
  await zone.fill(JSON.stringify(createPublicKey(ed.privateKey).export({ format: 'jwk' })));
  await button(page, 'Read it').click();
  await answer(page, { Name: 'A friend' }, 'Import');
  const content = Buffer.from([0, 255, 13, 10]);
  await chooseFiles(page, 'Use a message file', scratchFile('message', content));
  await answer(page, { Signature: sign(null, content, ed.privateKey).toString('hex') }, 'Verify');
  await expect(page.getByText('The signature is valid')).toBeVisible();
  await expect(button(page, 'Sign')).toBeHidden();
});

test('an OpenSSH key is imported with its passphrase', async ({ page }, testInfo) => {
  test.skip(Boolean(spawnSync('ssh-keygen', ['-?']).error), 'ssh-keygen is not installed.');
  const path = testInfo.outputPath('id_ed25519');
  execFileSync('ssh-keygen', ['-t', 'ed25519', '-N', 'a phrase', '-f', path]);
  await button(page, 'Import…').click();
  await dropFile(page, page.getByLabel('Drop or paste a key'), 'id_ed25519', readFileSync(path));
  await answer(page, { "The file's password": 'a phrase' }, 'Open');
  await button(page, 'Import').click();
  await expect(page.getByText('Signing: Ed25519')).toBeVisible();
});

test('a legacy key is marked, and its form runs the service calls', async ({ page }) => {
  await button(page, 'Add a legacy key…').click();
  await field(page, 'Kind').selectOption({ label: 'DES, 64 bits' });
  await answer(page, { Name: 'Branch', 'Key, in hex': '01234567 89ABCDEF' }, 'Add key');
  await expect(page.getByText('Legacy: DES')).toBeVisible();
  await answer(page, { 'IV, in hex': '1234567890abcdef', Data: 'Now is t' }, 'Run');
  await expect(page.getByText(/^e5c7cdde872bf27c/)).toBeVisible();
  await expectAccessible(page, 'the service calls');
  await field(page, 'Call').selectOption('verifyDAC');
  await answer(page, { Data: '7654321 Now is the time for ', 'DAC, in hex': 'F1D3 0F68' }, 'Run');
  await expect(page.getByText('The DAC is valid')).toBeVisible();
});
