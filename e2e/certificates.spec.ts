import { execFileSync } from 'node:child_process';
import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { certifiedBy } from 'tinguin/certificates';
import { verifyReceipt } from 'tinguin/verify';
import { expectAccessible } from './support/axe.ts';
import { download, dropFile, runTinguin, scratchFile } from './support/files.ts';
import {
  addAuthority,
  answer,
  approve,
  button,
  closing,
  field,
  openUnlocked,
  popupFrom,
  requestOf,
  unlock,
} from './support/person.ts';
import { expect, test } from './support/test.ts';

test.use({ returning: true });
test.setTimeout(120_000);

const shown = (page, text) => page.getByText(text).filter({ visible: true }).first();

test('a person registers, signs in their name, and is refused after revocation', async ({
  page,
  context,
  tinguin,
  shop,
  ca,
  tolerated,
}) => {
  const buyer = await context.newPage();
  await buyer.goto(shop);
  async function startLoan() {
    const popup = await popupFrom(buyer, 'Borrow a rare book');
    await unlock(popup);
    return popup;
  }
  const tooEarly = await startLoan();
  await expect(tooEarly.getByText('You have no certificate')).toBeVisible();
  await button(tooEarly, 'Get a certificate').click();
  await expect(buyer.getByText('You declined')).toBeVisible();
  await expect(button(tooEarly, 'Authorities')).toBeVisible();
  await tooEarly.close();

  await page.setViewportSize({ width: 360, height: 700 });
  await openUnlocked(page, tinguin, 'Certificates');
  await addAuthority(page, ca);
  await button(page, 'Register…').click();
  await answer(
    page,
    { 'Full name': 'Zoë <Tester>', 'Mail address': 'zoe@example.org' },
    'Register',
  );
  await expect(shown(page, "waits for the authority's operator")).toBeVisible();
  await button(page, 'Operator').click();
  await button(page, 'Enter token…').click();
  await answer(page, { 'Operator token': ca.token }, 'Open');
  await button(page, 'Approve…').waitFor();
  await expectAccessible(page, 'the operator');
  await button(page, 'Approve…').click();
  await button(page, 'Yes, approve').click();
  await expect(shown(page, 'Nothing waits')).toBeVisible();
  await button(page, 'In my vault').click();
  await button(page, 'Check status').click();
  await button(page, 'Get certificate…').click();
  await button(page, 'Get it').click();
  await button(page, 'Check').click();
  await expect(shown(page, 'its authority has not revoked it')).toBeVisible();
  await expectAccessible(page, 'a certificate');

  async function borrow() {
    const popup = await startLoan();
    await expect(
      popup.getByRole('radio', { name: /Zoë <Tester>.*zoe@example.org/s }),
    ).toBeChecked();
    await button(popup, 'Continue').click();
    await expect(requestOf(popup).getByText('CN=Zoë')).toBeHidden();
    await requestOf(popup).getByText('Signed as Zoë').click();
    await expect(requestOf(popup).getByText('CN=Zoë')).toBeVisible();
    await closing(popup, approve(popup));
  }
  const asked = buyer.waitForResponse('**/api/loans');
  await borrow();
  await expect(buyer.getByText('Lent to Zoë <Tester>')).toBeVisible();
  const fetched = async (path) =>
    scratchFile(path, Buffer.from(await (await fetch(`${ca.url}/${path}`)).arrayBuffer()));
  const receipt = scratchFile('receipt', await buyer.locator('#receipt').textContent());
  const request = scratchFile('request', JSON.stringify((await (await asked).json()).request));
  const { stdout } = runTinguin([
    'verify',
    receipt,
    '--request',
    request,
    '--origin',
    shop,
    '--ca',
    await fetched('certificate'),
    '--crl',
    await fetched('crl'),
  ]);
  expect(stdout).toContain('Signer  CN=Zoë');

  tolerated.push(/409/);
  ca.command('revoke', ca.command('search', 'Zoë <*').split(' ')[0]);
  await borrow();
  await expect(buyer.getByText('was revoked')).toBeVisible();
});

test('a registration resumes after an outage, and its certificate is renewed, found and revoked', async ({
  page,
  tinguin,
  ca,
  tolerated,
}) => {
  tolerated.push(/ERR_FAILED/);
  await openUnlocked(page, tinguin, 'Certificates');
  await addAuthority(page, ca);
  await button(page, 'Register…').click();
  await page.route(`${ca.url}/registrations/*`, (route) => route.abort());
  await answer(page, { 'Full name': 'Second Tester' }, 'Register');
  await button(page, 'Send again').click();
  await expect(page.getByRole('alert')).toContainText('cannot be reached');
  await page.unrouteAll();
  await button(page, 'Send again').click();
  await button(page, 'Check status').waitFor();
  ca.command('approve', /^\d+(?=.*Second)/m.exec(ca.command('list'))[0]);
  await button(page, 'Check status').click();
  await button(page, 'Get certificate…').click();
  await button(page, 'Get it').click();
  const der = await download(page, 'Save as DER');
  await button(page, 'Renew…').click();
  await button(page, 'Renew').click();
  await expect(button(page, 'Renew')).toBeHidden();
  await button(page, 'Revoke…').click();
  await button(page, 'Revoke').click();
  await expect(shown(page, 'It is revoked')).toBeVisible();
  await button(page, 'Remove…').click();
  await button(page, 'Remove').click();

  await button(page, 'Search').click();
  await field(page, 'Holder').fill('second*');
  await button(page, 'Find').click();
  await expect(shown(page, '2 certificates found')).toBeVisible();
  await button(page, 'In my vault').click();
  await button(page, 'Import…').click();
  await dropFile(page, page.getByLabel('Drop or paste certificates'), 'any name', der.bytes);
  await button(page, 'Check').click();
  await expect(page.getByRole('alert')).toContainText('was revoked');
});

test('a PKCS#12 file from another authority is imported, and signs a receipt', async ({
  page,
  context,
  tinguin,
  shop,
  tolerated,
}) => {
  const script = `
    openssl req -x509 -newkey rsa:2048 -nodes -keyout root.key -subj /CN=Elsewhere -out root
    issue() {
      openssl req -new -newkey $2 -nodes -keyout key -subj /CN=$1 |
        openssl x509 -req -CA root -CAkey root.key -out certificate
      openssl pkcs12 -export -legacy -in certificate -inkey key -certfile root -passout pass:Grüße -out $1.p12
    }
    issue Rita rsa:2048
    issue Paula 'ec -pkeyopt ec_paramgen_curve:P-256'`;
  const cwd = dirname(scratchFile('issue.sh', script));
  execFileSync('bash', ['-e', 'issue.sh'], { cwd, stdio: 'pipe' });

  await openUnlocked(page, tinguin, 'Certificates');
  for (const [name, verdict] of [
    ['Rita.p12', 'Its key is RSA'],
    ['Paula.p12', 'It can sign receipts'],
  ]) {
    await button(page, 'Import…').click();
    const zone = page.getByLabel('Drop or paste certificates');
    await dropFile(page, zone, name, readFileSync(join(cwd, name)));
    await answer(page, { "The file's password": 'Grüße' }, 'Open');
    await expect(shown(page, '2 certificates are kept')).toBeVisible();
    await button(page, 'Import').click();
    await expect(shown(page, verdict)).toBeVisible();
    await expect(button(page, 'Renew…')).toBeHidden();
    await button(page, '‹ Back').click();
  }

  // The shop trusts only its own authority, so its request is changed and the receipt verified here.
  tolerated.push(/4\d\d/);
  const root = readFileSync(join(cwd, 'root'));
  const buyer = await context.newPage();
  let request;
  await buyer.route('**/api/loans', async (route) => {
    ({ request } = await (await route.fetch()).json());
    request.signer.authorities = [new X509Certificate(root).fingerprint256];
    await route.fulfill({ json: { request } });
  });
  await buyer.goto(shop);
  const popup = await popupFrom(buyer, 'Borrow a rare book');
  await unlock(popup);
  await expect(popup.getByRole('radio')).toHaveCount(1);
  await button(popup, 'Continue').click();
  const sent = buyer.waitForRequest((each) => /eyJ/.test(each.postData() ?? ''));
  await closing(popup, approve(popup));
  const [receipt] = /eyJ[\w.-]+/.exec((await sent).postData());
  const { subject } = await verifyReceipt(receipt, {
    request,
    origin: shop,
    key: certifiedBy({ anchors: root, crls: 'unchecked' }),
  });
  expect(subject.name).toBe('Paula');
});
