import { addAuthenticator } from './support/passkeys.ts';
import {
  answer,
  approve,
  button,
  closing,
  field,
  PASSWORD,
  setUp,
  unlessClosed,
  unlock,
} from './support/person.ts';
import { ask, closed, decode, outcome, payment, visit } from './support/site.ts';
import { clearStorage, readRecords, storedIn, writeRecords } from './support/storage.ts';
import { expect, test } from './support/test.ts';

const markOf = (page) => page.locator('.tg-band .tg-mark');

test('the shop takes a payment with no keystroke, and knows the key after storage was cleared', async ({
  page,
  shop,
  tinguin,
}) => {
  // The authenticator belongs to this tab, so the payments are made in it, by redirect.
  const credentials = await addAuthenticator(page);
  async function pay(way, beforeLeaving) {
    await page.evaluate(() => void (window.open = () => null));
    await button(page, 'Pay').click();
    await button(page, 'Confirm without a popup').click();
    await approve(page);
    if (way) await button(page, way).click();
    const seen = await beforeLeaving?.();
    await expect(page.getByRole('heading', { name: /is paid/ })).toBeVisible();
    return { seen, key: decode(await page.locator('#receipt').textContent()).claims.sub };
  }
  async function readMark() {
    await expect(page.getByText('This is your security mark')).toBeVisible();
    const mark = await markOf(page).evaluate((mark) => mark.outerHTML);
    await button(page, 'Back to the site').click();
    return mark;
  }
  await page.goto(shop);
  const first = await pay('Create a passkey', readMark);
  expect((await pay()).key).toBe(first.key);
  await clearStorage(page, tinguin);
  expect(await pay('Use my passkey', readMark)).toEqual(first);
  expect(await credentials()).toMatchObject([{ isResidentCredential: true, rpId: 'localhost' }]);
});

test.describe('at a site', () => {
  test.beforeEach(({ page, site }) => visit(page, site));

  test('the request comes first, cancelled set-up returns to it, and Decline stores nothing', async ({
    page,
    context,
    tinguin,
  }) => {
    const popup = await ask(page, payment());
    await expect(popup.getByText('No keys in this browser yet')).toBeVisible();
    await approve(popup);
    await button(popup, 'Use a password').click();
    await expect(field(popup, 'Security phrase')).not.toHaveValue('');
    await expect(popup.getByRole('radio', { name: 'red' })).toHaveCount(0);
    await button(popup, 'Cancel').click();
    await expect(button(popup, 'Approve')).toBeEnabled();
    expect(await page.evaluate(() => outcomes)).toEqual([]);
    await closing(popup, button(popup, 'Decline').click());
    expect(await outcome(page)).toMatchObject({ code: 'declined' });
    expect(await storedIn(context, tinguin)).toEqual({});
  });

  test('a first popup is three clicks and a touch, and the next is two and a touch', async ({
    page,
    provider,
  }) => {
    const popup = await ask(page, payment());
    await approve(popup);
    await expect(popup.locator('input')).toHaveCount(0);
    await button(popup, 'Create a passkey').click();
    const { sub } = decode((await outcome(page)).value).claims;
    await expect(popup.getByText('This is your security mark')).toBeVisible();
    await closed(popup);

    const next = await ask(page, payment());
    await approve(next);
    expect(decode((await outcome(page)).value).claims.sub).toBe(sub);
    await closed(next);
    expect(provider.verbs).toEqual(['create', 'get']);
  });

  for (const [name, setUpThere] of Object.entries({
    'a password': (popup) => setUp(popup),
    'a passkey that is not synced': (popup) => button(popup, 'Create a passkey').click(),
  })) {
    test(`a person with only ${name} is offered a second copy, once`, async ({
      page,
      provider,
    }) => {
      provider.isSynced = false;
      const popup = await ask(page, payment());
      await approve(popup);
      await setUpThere(popup);
      expect(await outcome(page)).toHaveProperty('value');
      await expect(button(popup, 'Back up…')).toBeVisible();
      await popup.close();

      const next = await ask(page, payment());
      await approve(next);
      if (provider.passkeys.length === 0) await unlock(next);
      await closed(next);
    });
  }

  test('a passkey that the site has not learnt of yet is not called safe', async ({
    page,
    provider,
  }) => {
    const popup = await ask(page, payment());
    await approve(popup);
    await setUp(popup);
    await button(popup, 'Add a passkey…').click();
    await answer(popup, { Password: PASSWORD }, 'Add passkey');
    await expect(popup.getByText('This site learns of it when you next sign there')).toBeVisible();
    expect(provider.passkeys).toHaveLength(1);
  });

  test("a vault that another window has just made keeps its owner's receipt", async ({
    page,
    context,
    tinguin,
    provider,
  }) => {
    const popup = await ask(page, payment());
    await approve(popup);
    await button(popup, 'Use my passkey').waitFor();
    const other = await context.newPage();
    await other.goto(tinguin);
    await button(other, 'Set up now').click();
    await button(other, 'Create a passkey').click();
    await button(other, 'Lock now').waitFor();
    await button(popup, 'Use my passkey').click().catch(unlessClosed);
    await outcome(page);
    expect(Object.keys(await readRecords(other)).join()).toContain('/receipt/');
    expect(provider.passkeys).toHaveLength(1);
  });

  test('a site hears nothing of a vault that cannot be read', async ({ page, site, tinguin }) => {
    await writeRecords(page, tinguin, { vault: '{"v":99}' });
    await visit(page, site);
    const popup = await ask(page, payment());
    expect(await outcome(page)).toEqual({
      code: 'closed',
      message: 'TINGUIN could not go on with this request.',
    });
    await expect(popup.getByText('Your vault cannot be read')).toBeVisible();
  });
});
