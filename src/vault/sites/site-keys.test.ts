import { beforeEach, expect, test } from 'vitest';
import { keyFor, quickPasswords, unlocked, withCode } from '../../../test-support/vaults.ts';
import { sessionSeedFor, signReceipt } from './site-keys.ts';
import { standingOf } from './site-standing.ts';

const SHOP = 'https://shop.example';

let man, first;
beforeEach(async () => {
  quickPasswords();
  man = await unlocked();
  first = await sessionSeedFor(man.vault, SHOP);
});

const signSealed = () =>
  signReceipt(
    man.vault,
    { aud: SHOP, jti: 'sealed' },
    { title: 't', request: {}, unsavedSite: first.unsavedSite },
  );

test('a site is new until its sealed request is signed, and then keeps that session key', async () => {
  expect(await standingOf(man.vault, SHOP)).toBe('new');
  await signSealed();
  expect(await standingOf(man.vault, SHOP)).toBe('known');
  expect(await sessionSeedFor(man.vault, SHOP)).toEqual({ seed: first.seed });
});

test("a sealed request is not signed if another window has made the site's key", async () => {
  const key = await keyFor(man, SHOP);
  await expect(signSealed()).rejects.toEqual(withCode('not-allowed', /another window/));
  expect(await keyFor(man, SHOP)).toEqual(key);
});
