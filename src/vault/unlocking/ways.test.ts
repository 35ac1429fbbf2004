import { beforeEach, describe, expect, test } from 'vitest';
import {
  backUp,
  deviceWith,
  keyFor,
  passkey,
  quickPasswords,
  restored,
  SET_UP,
  signFor,
  unlocked,
  withCode,
} from '../../../test-support/vaults.ts';
import { FileKeys } from '../../files/index.ts';
import { thumbprintOf } from '../../protocol/receipt.ts';
import { backupState, takeOffer } from '../backups/backup-state.ts';
import { holdsListedKey, signAsGuest } from '../sites/guest.ts';
import { sessionSeedFor } from '../sites/sign-receipt.ts';
import { forgetSite, listSites } from '../sites/sites.ts';
import { createWithPasskey, unlockWithPasskey } from './passkeys.ts';
import { changeMark } from './settings.ts';
import {
  addPasskey,
  changePassword,
  listWays,
  removePasskey,
  removePassword,
  retireAllRoots,
} from './ways.ts';

const { password } = SET_UP;
const [SHOP, LATER] = ['https://shop.example', 'https://later.example'];
const add = (man, answer, proof = password) => addPasskey(man.vault, proof, async () => answer);
const behind = async ({ vault }) =>
  (await listSites(vault)).items.filter((site) => site.awaitsHandOver).map((site) => site.origin);
const printOf = async (answer, origin) =>
  thumbprintOf(await keyFor(await deviceWith(answer), origin));

beforeEach(quickPasswords);

describe('a vault that a passkey made', () => {
  let man;
  beforeEach(async () => {
    man = await deviceWith(passkey(1));
  });

  test('has the same keys and mark on another device, and other ones for another passkey', async () => {
    const looks = async (each) => [await keyFor(each, SHOP), each.vault.state.getState().mark];
    const [own, again, other] = [
      await looks(man),
      await looks(await deviceWith(passkey(1))),
      await looks(await deviceWith(passkey(2))),
    ];
    expect(again).toEqual(own);
    for (const i of [0, 1]) expect(other[i]).not.toEqual(own[i]);
  });

  test('is never overwritten, and notices another value from its passkey', async () => {
    const before = await man.vault.archive.list('');
    man.lock();
    const changed = { ...passkey(1), secret: passkey(2).secret };
    await expect(createWithPasskey(man.vault, changed)).rejects.toEqual(withCode('vault-exists'));
    await expect(unlockWithPasskey(man.vault, changed)).rejects.toEqual(
      withCode('wrong-password', /another secret/),
    );
    await expect(man.updateMasterKey(password)).rejects.toEqual(
      withCode('wrong-password', /no password/),
    );
    expect(await man.vault.archive.list('')).toEqual(before);
  });

  test('takes the passkey wherever a password is asked for, and no other passkey', async () => {
    const key = await man.generateSymKey();
    const files = new FileKeys(man);
    await files.generate('Files');
    const plainly = (passkey) => ({ password: '', passkey, unencrypted: true });
    for (const act of [
      (proof) => backUp(man, proof),
      (proof) => man.exportSecretKey(key, plainly(proof)),
      (proof) => files.export('Files', plainly(proof)),
      (proof) => changeMark(man.vault, proof, SET_UP.mark),
      (proof) => changePassword(man.vault, proof, password),
    ]) {
      await expect(act(passkey(2))).rejects.toEqual(withCode('no-key'));
      await act(passkey(1));
    }
    expect(await man.vault.isPassword(password)).toBe(true);
  });

  test('keeps its last way to unlock', async () => {
    const last = withCode('not-allowed', /only way/);
    await expect(removePasskey(man.vault, passkey(1), passkey(1).id)).rejects.toEqual(last);
    await changePassword(man.vault, passkey(1), password);
    await removePassword(man.vault, passkey(1));
    expect((await listWays(man.vault)).hasPassword).toBe(false);
    await changePassword(man.vault, passkey(1), password);
    await removePasskey(man.vault, password, passkey(1).id);
    await expect(removePassword(man.vault, password)).rejects.toEqual(last);
  });

  test('comes back from a backup with its passkey, and its password too', async () => {
    const fresh = await restored(await backUp(man, passkey(1)));
    fresh.lock();
    await unlockWithPasskey(fresh.vault, passkey(1));
    expect(await keyFor(fresh, SHOP)).toEqual(await keyFor(man, SHOP));
  });

  test('gets its root back from the passkey if that record is damaged', async () => {
    const key = await keyFor(man, SHOP);
    const [id] = (await man.vault.archive.list('')).find(([id]) => id.endsWith('/roots'));
    await man.vault.archive.commit(new Map([[id, 'rot']]));
    expect(await signFor(man, SHOP)).toEqual({ obstacle: 'lost' });
    await unlockWithPasskey(man.vault, passkey(1));
    expect(await keyFor(man, SHOP)).toEqual(key);
  });
});

describe('in a password vault that knows a site', () => {
  let man, old;
  beforeEach(async () => {
    man = await unlocked();
    old = (await signFor(man, SHOP)).claims.sub;
  });

  test('a synced passkey serves new sites, and the old key hands over to it', async () => {
    await backUp(man);
    const { seed } = await sessionSeedFor(man.vault, SHOP);
    await add(man, passkey(1));
    expect((await backupState(man.vault)).siteKeys).toBe('passkey');
    expect((await signFor(man, LATER)).claims.sub).toBe(await printOf(passkey(1), LATER));

    const next = await printOf(passkey(1), SHOP);
    for (const keys of [undefined, [old]]) {
      const { claims } = await signFor(man, SHOP, { keys });
      expect([claims.sub, await thumbprintOf(claims.next_key)]).toEqual([old, next]);
    }
    expect(await behind(man)).toEqual([SHOP]);
    const { claims } = await signFor(man, SHOP, { keys: [old, next] });
    expect([claims.sub, claims.next_key, await behind(man)]).toEqual([next, undefined, []]);
    expect((await signFor(man, SHOP)).claims.sub).toBe(old);
    expect((await sessionSeedFor(man.vault, SHOP)).seed).toEqual(seed);
  });

  test('a passkey that is not synced becomes current only once a backup holds it', async () => {
    await add(man, passkey(1, false));
    const { file } = await man.createBackup(password);
    expect((await signFor(man, SHOP)).claims.next_key).toBeUndefined();
    await backUp(man);
    for (const each of [man, await restored(file)])
      expect(await thumbprintOf((await signFor(each, SHOP)).claims.next_key)).toBe(
        await printOf(passkey(1), SHOP),
      );
  });

  test('no hand-over crosses a Forget', async () => {
    await forgetSite(man.vault, SHOP);
    const anew = (await signFor(man, SHOP)).claims.sub;
    await add(man, passkey(1));
    expect(
      (await signFor(man, SHOP, { keys: [old], consent: 'forgotten-key' })).claims.next_key,
    ).toBeUndefined();
    const next = await thumbprintOf((await signFor(man, SHOP, { keys: [anew] })).claims.next_key);
    expect(next).not.toBe(await printOf(passkey(1), SHOP));
    expect(await holdsListedKey(passkey(1), SHOP, [next])).toBe(true);
  });

  test("a removed passkey's root hands over, and adding it again does not bring it back", async () => {
    await add(man, passkey(1));
    const { key } = await signFor(man, LATER);
    await removePasskey(man.vault, password, passkey(1).id);
    for (const step of [() => undefined, () => add(man, passkey(1))]) {
      await step();
      const signed = await signFor(man, LATER);
      expect(signed.key).toEqual(key);
      expect(signed.claims.next_key.x).not.toBe(key.x);
      expect(await behind(man)).toEqual([LATER]);
    }
  });

  test('after a stolen backup every site moves to a key that it lacks, also on a device that merges the news', async () => {
    await add(man, passkey(1));
    const thief = await restored(await backUp(man));
    const second = await deviceWith(passkey(1));
    await retireAllRoots(man.vault, password);
    expect((await backupState(man.vault)).siteKeys).toBe('nowhere');
    const next = await thumbprintOf((await signFor(man, SHOP)).claims.next_key);
    expect(await signFor(thief, SHOP, { keys: [next] })).toEqual({ obstacle: 'unlisted' });

    await second.restoreBackup(await backUp(man), password);
    const { claims } = await signFor(second, SHOP, { keys: [next] });
    expect([claims.sub, claims.next_key]).toEqual([next, undefined]);
  });

  test("another vault's backup adds its root, and leaves the current one", async () => {
    const other = await deviceWith(passkey(1));
    const own = await printOf(passkey(1), SHOP);
    await other.restoreBackup(await backUp(man), password);
    const { claims } = await signFor(other, SHOP, { keys: [old] });
    expect([claims.sub, await thumbprintOf(claims.next_key)]).toEqual([old, own]);
  });

  test("a passkey is added once, and never one of format 1's", async () => {
    await add(man, passkey(1));
    await expect(add(man, passkey(1))).rejects.toThrow('already');
    await expect(add(man, { ...passkey(2), onlyUnlocks: true })).rejects.toThrow('older kind');
  });
});

test('a guest signs with their own key for the site, and names no next one', async () => {
  const own = await printOf(passkey(2), SHOP);
  const claimsOf = async (...args) =>
    JSON.parse(
      Buffer.from(
        (await signAsGuest(passkey(2), { aud: SHOP }, ...args)).receipt.split('.')[1],
        'base64url',
      ),
    );
  for (const args of [[[]], [[own]], [['A'.repeat(43)], 'new-key']])
    expect(await claimsOf(...args)).toEqual({ aud: SHOP, sub: own });
  expect(await signAsGuest(passkey(3), { aud: SHOP }, [own])).toEqual({ obstacle: 'unlisted' });
});

test.each([
  ['a password', unlocked, true],
  ['a passkey that is not synced', () => deviceWith(passkey(1, false)), true],
  ['a synced passkey', () => deviceWith(passkey(1)), false],
  ['a backup', async () => restored(await backUp(await unlocked())), false],
])('with %s, the offer of a second copy is made at most once', async (_, make, isDue) => {
  const { vault } = await make();
  expect([await takeOffer(vault), await takeOffer(vault)]).toEqual([isDue, false]);
});
