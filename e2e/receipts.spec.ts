import { createCryptoMan, createMemoryArchive } from 'tinguin/crypto';
import frozen from '../src/vault/fixtures/receipts-v1.json' with { type: 'json' };
import { makeReceipt, newSigner } from '../test-support/make-receipt.ts';
import { expectAccessible } from './support/axe.ts';
import { download, dropFile, runTinguin } from './support/files.ts';
import { approve, button, field, PASSWORD, pickMenu, requestOf, unlock } from './support/person.ts';
import { quickVault } from './support/quick-vault.ts';
import { ask, closed, decode, outcome, payment, receiptFor, visit } from './support/site.ts';
import { readRecords, writeRecords } from './support/storage.ts';
import { expect, test } from './support/test.ts';

async function openReceipts(page, tinguin) {
  await page.goto(tinguin);
  await pickMenu(page, 'Vault', 'Receipts');
  await button(page, 'Enter password').click();
  await unlock(page);
}

test('a receipt is kept, found, verified, printed, exported and deleted', async ({
  page,
  site,
  tinguin,
}) => {
  await page.setViewportSize({ width: 360, height: 700 });
  await writeRecords(page, tinguin, await quickVault(frozen));
  await visit(page, site);
  const receipt = await receiptFor(page, payment({ payee: { name: '=Fish <b>' } }));
  await openReceipts(page, tinguin);
  await expect(page.getByText('3 receipts')).toBeVisible();
  await expectAccessible(page, 'Receipts');
  await field(page, 'Search').fill('fish');
  expect(String((await download(page, 'Export as CSV')).bytes)).toMatch(
    /^\ufeff"Signed at".*\r\n.*=Fish <b>[^\r]*\r\n$/,
  );

  await page.getByRole('button', { name: '42.50 EUR to =Fish <b>' }).click();
  await expect(page.getByText('the receipt matches its request')).toBeVisible();
  await expect(page.getByText(`This is your key for ${site}`)).toBeVisible();
  await expectAccessible(page, 'A receipt');
  const [jws, request] = [
    await download(page, 'Export as .jws'),
    await download(page, 'Export request'),
  ];
  expect([jws.name, String(jws.bytes)]).toEqual([
    expect.stringMatching(/127\.0\.0\.1.*\.jws$/),
    receipt,
  ]);
  const checked = runTinguin([
    'verify',
    jws.path,
    '--request',
    request.path,
    '--origin',
    site,
    '--key',
    'first-use',
  ]);
  expect(checked.stdout).toContain('The receipt is valid');

  await page.evaluate(() => void (window.print = () => undefined));
  await button(page, 'Print').click();
  await page.emulateMedia({ media: 'print' });
  expect(await page.locator('body').innerText()).toMatch(/^TINGUIN receipt[^]*42\.50 EUR/);
  await page.emulateMedia({ media: 'screen' });

  await button(page, 'Delete…').click();
  await button(page, 'Delete').click();
  await expect(page.getByText('No receipt matches')).toBeVisible();
  expect(Object.keys(await readRecords(page)).join()).not.toContain(decode(receipt).claims.jti);
  await button(page, 'Unlocked').click();
  await expect(field(page, 'Search')).toHaveCount(0);
});

test('a receipt that cannot be stored is not released', async ({ page, site, tinguin }) => {
  await writeRecords(page, tinguin, await quickVault(frozen));
  await visit(page, site);
  const popup = await ask(page, payment());
  await approve(popup);
  await popup.evaluate(() => {
    IDBObjectStore.prototype.put = () => {
      throw new DOMException('', 'QuotaExceededError');
    };
  });
  await unlock(popup);
  await expect(popup.getByRole('alert')).toContainText('storage is full');
  expect(await page.evaluate(() => outcomes)).toEqual([]);
});

test('10,000 receipts open and can be searched', async ({ page, tinguin }) => {
  test.slow();
  const archive = createMemoryArchive(await quickVault(frozen));
  const cryptoMan = createCryptoMan({ archive });
  await cryptoMan.init({ prompts: { unlock: ({ submit }) => submit(PASSWORD) } });
  const [signer, request] = [newSigner(), payment()];
  await cryptoMan.vault.withRecords(async (records) => {
    for (let i = 2; i < 10_000; i++) {
      const receipt = makeReceipt(signer, request, { claims: { shown: `Order no${i}x` } });
      await records.set(`receipt/${i}`, { id: `${i}`, title: `Order ${i}`, receipt });
    }
  });
  await writeRecords(page, tinguin, Object.fromEntries(await archive.list('')));
  await openReceipts(page, tinguin);
  await expect(page.getByText('10,000 receipts')).toBeVisible();
  await expect(page.getByRole('listitem')).toHaveCount(50);
  await field(page, 'Search').pressSequentially('no7777x');
  await expect(page.getByRole('listitem')).toHaveText([/Order 7777/]);
});

test('anyone can check a receipt, with no vault', async ({ page, tinguin }) => {
  const receipt = makeReceipt(newSigner(), payment(), { claims: { shown: '<b>Pay</b> \u202e05' } });
  await page.goto(tinguin);
  await pickMenu(page, 'Vault', 'Receipts');
  await button(page, 'Check a receipt').click();
  const box = field(page, 'Drop or paste a receipt here');
  await dropFile(
    page,
    box,
    'mail.txt',
    Buffer.from(`\ufeffSee:\r\n${receipt.replace(/.{70}/g, '$&\r\n')}`, 'utf16le'),
  );
  await expect(page.getByText('The signature is valid')).toBeVisible();
  await expect(page.getByText('This key is unknown')).toBeVisible();
  await expect(page.getByText('<b>Pay</b> ⟦U+202E⟧05')).toBeVisible();
  await expectAccessible(page, 'A checked receipt');

  await box.fill(receipt.replace(/\.(eyJ.{20})./, '.$1A'));
  await button(page, 'Check').click();
  await expect(page.getByRole('alert')).toContainText('changed after it was signed');
  await expect(page.getByText('The signature is valid')).toBeHidden();
});

test('a site is marked at first, and can be blocked, unblocked and forgotten', async ({
  page,
  context,
  site,
  tinguin,
}) => {
  await writeRecords(page, tinguin, await quickVault(frozen));
  await visit(page, site);
  const { claims } = decode(await receiptFor(page, payment()));
  let popup = await ask(page, payment());
  await requestOf(popup).waitFor();
  await expect(popup.getByText('First request')).toBeHidden();
  await pickMenu(popup, 'Menu', 'Block this site…');
  await unlock(popup);
  await button(popup, 'Block').click();
  expect(await outcome(page)).toMatchObject({ code: 'closed' });
  await popup.close();
  popup = await ask(page, payment());
  expect(await outcome(page)).toMatchObject({ code: 'not-allowed' });
  await expect(popup.getByText(`has blocked ${site}`)).toBeVisible();
  await popup.close();

  const own = await context.newPage();
  await openReceipts(own, tinguin);
  await button(own, 'Sites').click();
  const card = own.getByRole('region', { name: site });
  await expect(card).toContainText(claims.sub);
  await expectAccessible(own, 'Sites');
  await button(card, 'Unblock').click();
  await button(card, 'Block').waitFor();
  await button(card, 'Forget…').click();
  await expect(own.getByText('will no longer know you')).toBeVisible();
  await button(own, 'Forget').click();
  await expect(card).toBeHidden();

  popup = await ask(page, payment());
  await expect(popup.getByText('First request')).toBeVisible();
  await approve(popup);
  await unlock(popup);
  expect(decode((await outcome(page)).value).claims.sub).not.toBe(claims.sub);
  await closed(popup);
});
