import { approve, button, closing, field, setUp } from './support/person.ts';
import { ask, outcome, payBy, payment, visit } from './support/site.ts';
import { clearStorage, storedIn } from './support/storage.ts';
import { expect, test } from './support/test.ts';

test.beforeEach(({ page, site }) => visit(page, site));

async function choose(page, way, request = payment()) {
  const popup = await ask(page, request);
  await approve(popup);
  await button(popup, way).click();
  return popup;
}

test('each passkey is discoverable and verified, with the fixed input, a random id and a telling name', async ({
  page,
  tinguin,
  provider,
}) => {
  await payBy(page, ['Create a passkey']);
  await clearStorage(page, tinguin);
  await payBy(page, ['Create a passkey']);
  const [first, second] = provider.calls;
  expect(first).toMatchObject({
    authenticatorSelection: { residentKey: 'required', userVerification: 'required' },
    user: { name: expect.stringContaining('TINGUIN signing keys') },
  });
  expect(first.rp.id).toBeUndefined();
  expect(second.extensions.prf.eval).toEqual(first.extensions.prf.eval);
  expect(provider.passkeys).toHaveLength(2);
});

test('a PRF with no value at creation takes one more touch, by a button if need be', async ({
  page,
  provider,
}) => {
  provider.evaluatesAtCreation = false;
  provider.failures = [null, 'NotAllowedError'];
  const popup = await choose(page, 'Create a passkey');
  await expect(popup.getByRole('alert')).toContainText('needs one more touch');
  await button(popup, 'Create a passkey').click();
  expect(await outcome(page)).toHaveProperty('value');
  expect(provider.verbs).toEqual(['create', 'get', 'get']);
});

for (const [name, fault, words] of [
  ['no PRF', { hasPrf: false }, 'lacks the PRF'],
  ['a short value', { givesPlainArrays: true, distort: (secret) => secret.slice(1) }, '32 bytes'],
]) {
  test(`a provider with ${name} leads to the password, and its passkey is disowned`, async ({
    page,
    provider,
  }) => {
    Object.assign(provider, fault);
    const popup = await choose(page, 'Create a passkey');
    await expect(popup.getByRole('alert')).toContainText(words);
    await setUp(popup);
    expect(await outcome(page)).toHaveProperty('value');
    expect(provider.passkeys).toEqual([]);
  });
}

test('a value that comes as a plain array gives the same key', async ({
  page,
  tinguin,
  provider,
}) => {
  const { sub } = await payBy(page, ['Create a passkey']);
  await clearStorage(page, tinguin);
  provider.givesPlainArrays = true;
  expect((await payBy(page, ['Use my passkey'])).sub).toBe(sub);
});

test('a passkey that gives another value is noticed, and nothing is overwritten', async ({
  page,
  context,
  tinguin,
  provider,
}) => {
  const { sub } = await payBy(page, ['Create a passkey']);
  const before = await storedIn(context, tinguin);
  provider.distort = (secret) => secret.toReversed();
  let popup = await ask(page, payment());
  await approve(popup);
  await expect(popup.getByRole('alert')).toContainText('passkey');
  await popup.close();
  expect(await outcome(page)).toMatchObject({ code: 'closed' });
  expect(await storedIn(context, tinguin)).toEqual(before);

  await clearStorage(page, tinguin);
  popup = await choose(page, 'Use my passkey', { ...payment(), keys: [sub] });
  await expect(popup.getByText('The site knows you by another key')).toBeVisible();
  expect(await storedIn(context, tinguin)).toEqual({});
});

test('a dismissed prompt leads back to the choices, with a word on what to do', async ({
  page,
  provider,
}) => {
  provider.failures = ['NotAllowedError'];
  const popup = await choose(page, 'Create a passkey');
  await expect(popup.getByRole('alert')).toContainText('Try again, or choose another way');
  await button(popup, 'Create a passkey').click();
  expect(await outcome(page)).toHaveProperty('value');
  await popup.close();

  provider.failures = ['NotAllowedError'];
  const next = await ask(page, payment());
  await approve(next);
  await expect(next.getByRole('alert')).toContainText('Try again');
  await closing(next, button(next, 'Use my passkey').click());
  expect(await outcome(page)).toHaveProperty('value');
});

test('no key is imported or exported as PKCS#8, which Safari and Firefox would refuse', async ({
  page,
  context,
  provider,
}) => {
  await context.addInitScript(() => {
    for (const verb of ['importKey', 'exportKey']) {
      const real = SubtleCrypto.prototype[verb];
      SubtleCrypto.prototype[verb] = function (format, ...rest) {
        return format === 'pkcs8'
          ? Promise.reject(new DOMException('', 'DataError'))
          : real.call(this, format, ...rest);
      };
    }
  });
  expect(await payBy(page, ['Create a passkey'])).toHaveProperty('sub');
  expect(provider.verbs).toEqual(['create']);
});

test('a browser with no passkeys gets the password form at once', async ({ page, context }) => {
  await context.addInitScript(() => delete window.PublicKeyCredential);
  const popup = await ask(page, payment());
  await approve(popup);
  await expect(field(popup, 'Repeat password')).toBeVisible();
});

test('TINGUIN at an IP address gets the password form at once', async ({ page, tinguin }) => {
  await page.goto(tinguin.replace('localhost', '127.0.0.1'));
  await button(page, 'Set up now').click();
  await expect(field(page, 'Repeat password')).toBeVisible();
});
