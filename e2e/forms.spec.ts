import { verifyReceipt } from 'tinguin/verify';
import { expectAccessible } from './support/axe.ts';
import { approve, button, field, PASSWORD, requestOf, unlock } from './support/person.ts';
import { ask, askInTurn, decode, formOf, onClick, outcome, visit } from './support/site.ts';
import { expect, test } from './support/test.ts';

test.use({ returning: true });
test.beforeEach(({ page, site }) => visit(page, site));

const PIN = { type: 'PasswordField', name: 'pin', label: 'PIN' };
const fill = (page, request) =>
  onClick(page, (request) => requestForm(tinguinUrl, request), request);

test('answers are signed, and a secret goes beside the receipt', async ({ page, site }) => {
  const long = `${'I agree to '.repeat(12)}everything`;
  const request = formOf(
    { type: 'Text', text: 'Two\nlines' },
    { type: 'HTMLText', html: '<p>Up to 42<sup>50</sup>' },
    {
      type: 'EditGroup',
      title: 'You',
      views: [
        { type: 'EditField', name: 'name', label: 'Name', hint: 'In full', mustInput: true },
        PIN,
      ],
    },
    { type: 'Space', pixels: 8 },
    { type: 'EditField', name: 'small', label: 'Small print', value: long },
    { type: 'TextArea', name: 'note', label: 'Note' },
    { type: 'CheckBox', name: 'gift', label: 'Gift' },
    { type: 'RadioGroup', name: 'size', label: 'Size', options: ['S', 'M\u200b'] },
    { type: 'ButtonGroup', name: 'tip', label: 'Tip', options: ['1', '2'] },
    { type: 'PopupGroup', name: 'yarn', label: 'Yarn', options: ['Wool', 'Silk'], value: 'Silk' },
  );
  const popup = await fill(page, request);
  await expect(requestOf(popup)).toBeFocused();
  await expect(requestOf(popup).getByText(long)).toBeVisible();
  await expect(popup.getByText(`This goes to ${site}`)).toBeVisible();
  await expect(field(popup, 'PIN')).toHaveAttribute('autocomplete', 'one-time-code');
  await approve(popup);
  await expect(popup.getByRole('alert')).toHaveText('Fill in “Name”.');
  await expectAccessible(popup, 'A form');
  await field(popup, 'Name').fill('Pingu');
  await field(popup, 'PIN').fill('s3cret-pin');
  await field(popup, 'Note').fill('one\nGift');
  await popup.getByRole('radio', { name: 'M⟦U+200B⟧' }).check();
  await approve(popup);
  await unlock(popup);

  const { receipt, secrets } = (await outcome(page)).value;
  const { claims } = await verifyReceipt(receipt, { request, origin: site, key: 'first-use' });
  expect(secrets).toEqual({ pin: 's3cret-pin' });
  expect(JSON.stringify(claims)).not.toContain('s3cret');
  expect(claims.answers).toEqual({
    ...{ name: 'Pingu', small: long, note: 'one\nGift', gift: false },
    ...{ size: 'M\u200b', tip: null, yarn: 'Silk' },
  });
  expect(claims.shown.split('\n').join('|')).toBe(
    'About you|Two|lines|Up to 42⟦sup 50⟧|You|Name|In full|⟦answer Pingu⟧|PIN|⟦secret⟧|' +
      `Small print|⟦answer ${long}⟧|Note|⟦answer one Gift⟧|⟦no⟧ Gift|` +
      'Size|⟦no⟧ S|⟦yes⟧ M⟦U+200B⟧|Tip|⟦no⟧ 1|⟦no⟧ 2|Yarn|⟦yes⟧ Silk',
  );
});

test("the vault's password is never sent, and a prefilled guess learns nothing", async ({
  page,
}) => {
  const popup = await fill(
    page,
    formOf(PIN, { type: 'EditField', name: 'guess', label: 'Guess', value: PASSWORD }),
  );
  await field(popup, 'PIN').fill(PASSWORD.normalize('NFD'));
  await approve(popup);
  await unlock(popup);
  await expect(popup.getByRole('alert')).toContainText('You typed your TINGUIN password');
  expect(await page.evaluate(() => outcomes)).toEqual([]);
  await field(popup, 'PIN').fill('1234');
  await approve(popup);
  expect(decode((await outcome(page)).value.receipt).claims.answers).toEqual({ guess: PASSWORD });
});

test('what a form may not hold is refused, and 500 views work', async ({ page }) => {
  const boxes = Array.from({ length: 501 }, (_, i) => ({
    type: 'CheckBox',
    name: `b${i}`,
    label: `Box ${i}`,
  }));
  const popup = await askInTurn(page, [
    formOf(PIN),
    formOf({ type: 'HTMLText', html: '<input>' }),
    { ...formOf(), views: boxes },
    formOf(...boxes.slice(1)),
  ]);
  for (const words of ['requestForm', 'views[0].html holds <input>', 'limit of 500']) {
    expect((await outcome(page)).message).toContain(words);
  }
  await field(popup, 'Box 500').check();
  await approve(popup);
  await unlock(popup);
  expect(decode((await outcome(page)).value).claims.answers).toMatchObject({
    b1: false,
    b500: true,
  });
});

test('Escape and Enter in a field neither decline nor approve', async ({ page }) => {
  const popup = await ask(page, formOf({ type: 'EditField', name: 'a', label: 'Name' }));
  await expect(button(popup, 'Approve')).toBeEnabled();
  for (const key of ['x', 'Enter', 'Escape', 'y']) await field(popup, 'Name').press(key);
  await expect(field(popup, 'Name')).toHaveValue('xy');
});
