import { beforeEach, expect, test } from 'vitest';
import {
  backUp,
  deviceWith,
  passkey,
  quickPasswords,
  restored,
  SET_UP,
  signFor,
  unlocked,
  withCode,
} from '../../test-support/vaults.ts';
import { createCryptoMan } from '../crypto/cryptoman.ts';
import { reopenWithBackup } from './backups/reopen.ts';
import { restoreBackup } from './backups/restore-backup.ts';
import { standingOf } from './sites/site-standing.ts';
import { forgetSite, setBlocked, switchSiteKey } from './sites/sites.ts';
import { unlockWithPasskey } from './unlocking/passkeys.ts';
import { addPasskey, retireAllRoots } from './unlocking/ways.ts';

const SHOP = 'https://shop.example';
const { password } = SET_UP;

beforeEach(quickPasswords);

async function keyOf(man, options) {
  const { claims, obstacle } = await signFor(man, SHOP, options);
  return claims?.sub ?? obstacle;
}

async function damage({ vault: { archive } }, name) {
  const [id] = (await archive.list('')).find(([id]) => id.includes(name));
  await archive.commit(new Map([[id, 'rot']]));
}

test('a key that was taken back after Forget is still in use after a restore', async () => {
  const man = await unlocked();
  const key = await keyOf(man);
  const file = await backUp(man);
  await forgetSite(man.vault, SHOP);
  await man.restoreBackup(file, password);
  await switchSiteKey(man.vault, SHOP);
  expect(await keyOf(await restored(await backUp(man)))).toBe(key);
});

test('a certified receipt does not tie a site to a root that is retired later', async () => {
  const man = await unlocked();
  const thief = await restored(await backUp(man));
  const { privateKey } = await crypto.subtle.generateKey(
    { name: 'ECDSA', namedCurve: 'P-256' },
    true,
    ['sign'],
  );
  await signFor(man, SHOP, {
    certified: { key: await crypto.subtle.exportKey('jwk', privateKey), x5c: [] },
  });
  await retireAllRoots(man.vault, password);
  expect(await keyOf(man)).not.toBe(await keyOf(thief));
});

test('each passkey brings its root back into a damaged record of roots', async () => {
  const man = await deviceWith(passkey(1));
  await addPasskey(man.vault, passkey(1), async () => passkey(2));
  const key = await keyOf(man);
  await damage(man, '/roots');
  for (const n of [1, 2]) await unlockWithPasskey(man.vault, passkey(n));
  expect(await keyOf(man)).toBe(key);
});

test('a retired root does not silently serve again when the record of roots is damaged', async () => {
  const man = await unlocked();
  await retireAllRoots(man.vault, password);
  await damage(man, '/roots');
  expect(await keyOf(man)).toBe('lost');
});

test('Forget holds when its own record is damaged', async () => {
  const man = await unlocked();
  const key = await keyOf(man);
  await forgetSite(man.vault, SHOP);
  await damage(man, '/forgotten');
  expect(await keyOf(man, { keys: [key] })).toBe('forgotten');
  expect(await keyOf(man)).not.toBe(key);
});

test("Forget passes every key that has signed, even if the site's record is damaged", async () => {
  const [phone, laptop] = [await deviceWith(passkey(1)), await deviceWith(passkey(1))];
  for (const device of [phone, laptop]) await keyOf(device);
  await forgetSite(phone.vault, SHOP);
  const second = await keyOf(laptop, { keys: [await keyOf(phone)] });
  await damage(laptop, '/site/');
  await forgetSite(laptop.vault, SHOP);
  expect(await keyOf(laptop)).not.toBe(second);
});

test("a header whose salt is damaged costs the vault's other users nothing", async () => {
  const owner = await unlocked();
  const { archive } = owner.vault;
  await owner.createUser('Till', 'user', 'given by the officer');
  const till = createCryptoMan({ archive });
  await till.verifyUser('Till', 'given by the officer', 'known to no one else');
  const key = await keyOf(till);
  await addPasskey(till.vault, 'known to no one else', async () => passkey(1));
  await setBlocked(till.vault, 'https://blocked.example', true);
  const [own, foreign] = [await backUp(owner), await backUp(await unlocked())];
  const header = { ...JSON.parse(await archive.get('vault')), siteSalt: 'x' };
  await archive.commit(new Map([['vault', JSON.stringify(header)]]));

  await expect(restoreBackup(owner.vault, foreign, password, { replace: true })).rejects.toEqual(
    withCode('not-allowed'),
  );
  await reopenWithBackup(owner.vault, own, password);
  await till.verifyUser('Till', 'known to no one else');
  expect(await keyOf(till)).toBe(key);
  expect(await standingOf(till.vault, 'https://blocked.example')).toBe('blocked');
});
