import { beforeEach, describe, expect, test } from 'vitest';
import {
  backUp,
  copyOf,
  keyFor,
  quickPasswords,
  restored,
  SET_UP,
  signFor,
  unlocked,
  withCode,
} from '../../../test-support/vaults.ts';
import { thumbprintOf } from '../../protocol/receipt.ts';
import { backupState } from '../backups/backup-state.ts';
import { deleteReceipt } from '../receipts/index.ts';
import { sessionSeedFor } from './sign-receipt.ts';
import { standingOf } from './site-standing.ts';
import { deleteDamagedSites, forgetSite, listSites, switchSiteKey } from './sites.ts';

const SHOP = 'https://shop.example';
const STRANGER = 'A'.repeat(43);
const subOf = async (...args) => (await signFor(...args)).claims.sub;
let man;

beforeEach(async () => {
  quickPasswords();
  man = await unlocked();
});

test('a backup stays good for a site that is first visited after it', async () => {
  const file = await backUp(man);
  const key = await keyFor(man, SHOP);
  expect(await keyFor(await restored(file), SHOP)).toEqual(key);
  expect((await backupState(man.vault)).siteKeys).toBe('backup');
});

describe("a request's keys", () => {
  test('choose the listed key, and an empty list is like none', async () => {
    const own = await subOf(man, SHOP);
    for (const keys of [[STRANGER, own], []]) {
      const { claims } = await signFor(man, SHOP, { keys });
      expect([claims.sub, claims.next_key]).toEqual([own, undefined]);
    }
  });

  test("never reach another site's key, and change nothing when none is here", async () => {
    const elsewhere = await subOf(man, 'https://other.example');
    const before = await man.vault.archive.list('');
    expect(await signFor(man, SHOP, { keys: [elsewhere, STRANGER] })).toEqual({
      obstacle: 'unlisted',
    });
    expect(await man.vault.archive.list('')).toEqual(before);
    expect(await subOf(man, SHOP, { keys: [elsewhere], consent: 'new-key' })).not.toBe(elsewhere);
  });

  test('are ignored by a certified receipt', async () => {
    const { privateKey } = await crypto.subtle.generateKey(
      { name: 'ECDSA', namedCurve: 'P-256' },
      true,
      ['sign'],
    );
    const key = await crypto.subtle.exportKey('jwk', privateKey);
    const { claims } = await signFor(man, SHOP, { keys: [STRANGER], certified: { key, x5c: [] } });
    expect([claims.sub, claims.next_key]).toEqual([await thumbprintOf(key), undefined]);
  });
});

describe('Forget', () => {
  let before, after, otherDevice;
  beforeEach(async () => {
    before = await subOf(man, SHOP);
    otherDevice = await unlocked(await copyOf(man.vault.archive));
    await forgetSite(man.vault, SHOP);
    expect(await standingOf(man.vault, SHOP)).toBe('new');
    after = await subOf(man, SHOP);
  });

  test('gives a new key, which another device finds from keys and does not give again', async () => {
    expect(after).not.toBe(before);
    const { claims } = await signFor(otherDevice, SHOP, { keys: [after] });
    expect([claims.sub, claims.next_key]).toEqual([after, undefined]);
    expect(await subOf(otherDevice, SHOP)).toBe(before);
    await forgetSite(otherDevice.vault, SHOP);
    expect([before, after]).not.toContain(await subOf(otherDevice, SHOP));
  });

  test('leaves the old key for when the person agrees, and it names no next key', async () => {
    expect(await subOf(man, SHOP, { keys: [before, after] })).toBe(after);
    expect(await signFor(man, SHOP, { keys: [before] })).toEqual({ obstacle: 'forgotten' });
    const { claims } = await signFor(man, SHOP, { keys: [before], consent: 'forgotten-key' });
    expect([claims.sub, claims.next_key]).toEqual([before, undefined]);
    expect(await subOf(man, SHOP)).toBe(after);
  });

  test('puts a backup out of date, and the next one holds the counter', async () => {
    await backUp(man);
    await forgetSite(man.vault, SHOP);
    expect((await backupState(man.vault)).siteKeys).toBe('nowhere');
    expect(await keyFor(await restored(await backUp(man)), SHOP)).toEqual(await keyFor(man, SHOP));
  });

  test('outlasts an older backup, whose key the person can switch back to', async () => {
    const file = await backUp(man);
    await forgetSite(man.vault, SHOP);
    expect((await man.restoreBackup(file, SET_UP.password)).conflicts).toEqual([SHOP]);
    expect([before, after]).not.toContain(await subOf(man, SHOP));
    await switchSiteKey(man.vault, SHOP);
    expect(await subOf(man, SHOP)).toBe(after);
  });

  test('works 31 times, and the last key is still found', async () => {
    for (let i = 1; i < 31; i++) await forgetSite(man.vault, SHOP);
    const last = await subOf(man, SHOP);
    await expect(forgetSite(man.vault, SHOP)).rejects.toEqual(withCode('too-large', /31 times/));
    expect(await subOf(otherDevice, SHOP, { keys: [last] })).toBe(last);
  });
});

describe('a damaged site record', () => {
  let own;
  async function damage() {
    const [[id]] = (await man.vault.archive.list('user/')).filter(([id]) => id.includes('/site/'));
    await man.vault.archive.commit(new Map([[id, 'rot']]));
  }
  beforeEach(async () => {
    own = await subOf(man, SHOP, { jti: 'first' });
    await damage();
  });

  test("is made anew from the person's receipts", async () => {
    expect(await subOf(man, SHOP)).toBe(own);
    await deleteReceipt(man.vault, 'first');
    expect(await listSites(man.vault)).toMatchObject({
      items: [{ fingerprint: own }],
      damaged: [],
    });
  });

  test('is listed under its origin, and can be forgotten', async () => {
    expect(await listSites(man.vault)).toMatchObject({
      items: [{ origin: SHOP, isKnown: true }],
      damaged: [],
    });
    await forgetSite(man.vault, SHOP);
    expect(await subOf(man, SHOP)).not.toBe(own);
  });

  test('with no receipt, gives way to keys, to consent, and to deleting it', async () => {
    for (const signing of [{ keys: [own] }, { consent: 'new-key' }]) {
      await deleteReceipt(man.vault, 'first');
      expect(await signFor(man, SHOP)).toEqual({ obstacle: 'lost' });
      expect(await subOf(man, SHOP, { ...signing, jti: 'first' })).toBe(own);
      await damage();
    }
    await deleteReceipt(man.vault, 'first');
    await deleteDamagedSites(man.vault, (await listSites(man.vault)).damaged);
    expect(await standingOf(man.vault, SHOP)).toBe('new');
  });
});

describe('a sealed request', () => {
  test('leaves the site new until it is signed, and then keeps its session key', async () => {
    const { seed, sessionKey } = await sessionSeedFor(man.vault, SHOP);
    expect(await standingOf(man.vault, SHOP)).toBe('new');
    await signFor(man, SHOP, { sessionKey });
    expect(await standingOf(man.vault, SHOP)).toBe('known');
    expect((await sessionSeedFor(man.vault, SHOP)).seed).toEqual(seed);
  });

  test('keeps its session key although another key signs', async () => {
    const other = await unlocked(await copyOf(man.vault.archive));
    await forgetSite(other.vault, SHOP);
    const { seed, sessionKey } = await sessionSeedFor(man.vault, SHOP);
    await signFor(man, SHOP, { sessionKey, keys: [await subOf(other, SHOP)] });
    expect((await sessionSeedFor(man.vault, SHOP)).seed).toEqual(seed);
  });

  test("is not signed if another window has changed the site's key", async () => {
    const { sessionKey } = await sessionSeedFor(man.vault, SHOP);
    await forgetSite(man.vault, SHOP);
    const key = await keyFor(man, SHOP);
    await expect(signFor(man, SHOP, { sessionKey })).rejects.toEqual(
      withCode('not-allowed', /another window/),
    );
    expect(await keyFor(man, SHOP)).toEqual(key);
  });
});
