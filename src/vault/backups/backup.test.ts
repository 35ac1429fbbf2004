import { beforeEach, describe, expect, test } from 'vitest';
import {
  copyOf,
  keyFor,
  quickPasswords,
  SET_UP,
  unlocked,
  withCode,
} from '../../../test-support/vaults.ts';
import { createMemoryArchive } from '../../archive/memory.ts';
import { createCryptoMan } from '../../crypto/cryptoman.ts';
import { listReceipts } from '../receipts/index.ts';
import { standingOf } from '../sites/site-standing.ts';
import { forgetSite, listSites, setBlocked, switchSiteKey } from '../sites/sites.ts';
import { backupState } from './backup-state.ts';
import { makeBackup } from './make-backup.ts';
import { reopenWithBackup } from './reopen.ts';
import { restoreBackup } from './restore-backup.ts';

const { password } = SET_UP;
const SHOP = 'https://shop.example';
const receiptsOf = async ({ vault }) => (await listReceipts(vault, ({ id }) => id)).items;
const printsOf = async (man) => (await man.listKeys()).keys.map((key) => key.fingerprint).sort();

let archive, man, key, shopKey, file;
beforeEach(async () => {
  quickPasswords();
  archive = createMemoryArchive({ 'tinguin.options': '{"v":1,"options":{}}' });
  man = await unlocked(archive);
  key = await man.generateSymKey();
  shopKey = await keyFor(man, SHOP, 'old');
  await setBlocked(man.vault, 'https://bad.example', true);
  ({ file } = await man.createBackup(password));
});

test('a backup shows nothing, and becomes the vault of a fresh browser', async () => {
  expect(file).not.toMatch(/shop|teapot/);
  const fresh = createCryptoMan({ archive: createMemoryArchive() });
  const saved = Buffer.from(`\ufeffSee below:\r\n${file.replace(/.{72}/g, '$&\r\n')}`, 'utf16le');
  expect(await fresh.restoreBackup(saved, password)).toEqual({
    keys: 1,
    receipts: 1,
    sites: 1,
    conflicts: [],
  });
  expect(await keyFor(fresh, SHOP)).toEqual(shopKey);
  expect(await fresh.decipher(await man.encipher('x', key), key)).toHaveLength(1);
  expect(await standingOf(fresh.vault, 'https://bad.example')).toBe('blocked');
  expect(await fresh.vault.archive.get('tinguin.options')).toBe(
    await archive.get('tinguin.options'),
  );
  expect(fresh.vault.state.getState().mark).toEqual(SET_UP.mark);
});

test('a merge drops no key or receipt, although both copies used the same serial', async () => {
  const copy = await unlocked(await copyOf(archive));
  const newer = [key, await man.generateSymKey(), await copy.generateSymKey()];
  await keyFor(man, SHOP, 'new');
  const other = (await copy.createBackup(password, 'its own password')).file;
  expect(await man.restoreBackup(other, 'its own password')).toMatchObject({
    keys: 1,
    receipts: 0,
  });
  expect(await man.restoreBackup(other, 'its own password')).toMatchObject({ keys: 0 });
  expect(await printsOf(man)).toEqual(newer.map(({ fingerprint }) => fingerprint).sort());
  expect(await receiptsOf(man)).toEqual(['new', 'old']);
});

test("another vault keeps both keys for a site, and opens the first one's data", async () => {
  const other = await unlocked();
  const own = await keyFor(other, SHOP);
  await other.generateSymKey();
  await (await makeBackup(other.vault, password)).markSaved();
  expect((await other.restoreBackup(file, password)).conflicts).toEqual([SHOP]);
  expect(await keyFor(other, SHOP)).toEqual(own);
  expect(await other.decipher(await man.encipher('x', key), key)).toHaveLength(1);
  expect((await backupState(other.vault)).unsaved).toEqual([`key/${key.id}`]);
  await switchSiteKey(other.vault, SHOP);
  expect(await keyFor(other, SHOP)).toEqual(shopKey);
  expect(await other.masterKeyDecrypt(await man.masterKeyEncrypt('x'))).toHaveLength(1);
  expect(await standingOf(other.vault, 'https://bad.example')).toBe('blocked');
});

test('a backup takes the place of another vault only when told to', async () => {
  const target = createCryptoMan({ archive: (await unlocked()).vault.archive });
  const before = await target.vault.archive.list('');
  await expect(reopenWithBackup(target.vault, file, password)).rejects.toEqual(
    withCode('vault-exists'),
  );
  expect(await target.vault.archive.list('')).toEqual(before);
  await restoreBackup(target.vault, file, password, { replace: true });
  expect(await keyFor(target, SHOP)).toEqual(shopKey);
});

describe("the vault's own backup loses nothing that is newer than it", () => {
  const inHeader = (change) => (id, text) => {
    const header = id === 'vault' && JSON.parse(text);
    return header ? (change(header), JSON.stringify(header)) : text;
  };
  const replacing = (ids, by) => (id, text) => (ids.test(id) ? by : text);
  const DAMAGE = {
    'a header that is cut short': replacing(/^vault$/, '{"v":1'),
    'no header': replacing(/^vault$/, undefined),
    'a damaged seed': replacing(/\/seed$/, 'rot'),
    'no seed': replacing(/\/seed$/, undefined),
    'both damaged': replacing(/^vault$|\/seed$/, ''),
    'a damaged user': inHeader((header) => delete header.users[0].kdf),
    'a damaged mark': inHeader((header) => (header.mark = 7)),
    'another salt': inHeader((header) => (header.siteSalt = 'A'.repeat(22))),
  };
  const WAYS = {
    reopening: (vault) => reopenWithBackup(vault, file, password),
    replacing: (vault) => restoreBackup(vault, file, password, { replace: true }),
  };

  test.each(Object.keys(DAMAGE).flatMap((damage) => Object.keys(WAYS).map((way) => [damage, way])))(
    'with %s, by %s',
    async (damage, way) => {
      const newer = await man.generateSymKey();
      await keyFor(man, 'https://later.example', 'new');
      await setBlocked(man.vault, 'https://worse.example', true);
      const sites = await listSites(man.vault);
      await archive.commit(
        new Map((await archive.list('')).map(([id, text]) => [id, DAMAGE[damage](id, text)])),
      );

      await WAYS[way](createCryptoMan({ archive }).vault);
      const again = await unlocked(archive);
      expect(await listSites(again.vault)).toEqual(sites);
      expect(await standingOf(again.vault, 'https://worse.example')).toBe('blocked');
      expect([(await again.listKeys()).keys, await receiptsOf(again)]).toEqual([
        [key, newer],
        ['new', 'old'],
      ]);
      expect(again.vault.state.getState().mark).toEqual(SET_UP.mark);
    },
  );

  test('and each of several users gets back in with their own', async () => {
    await man.createUser('Till', 'user', 'the first one');
    const till = createCryptoMan({ archive });
    await till.verifyUser('Till', 'the first one', 'a password of their own');
    const theirs = (await till.createBackup('a password of their own')).file;
    const theirKey = await keyFor(till, SHOP);
    await archive.commit(new Map([['vault', 'rot']]));

    await reopenWithBackup(man.vault, file, password);
    await reopenWithBackup(till.vault, theirs, 'a password of their own');
    expect((await till.listUsers()).map(({ role }) => role)).toEqual(['officer', 'user']);
    expect((await listSites(till.vault)).items).toHaveLength(1);
    expect([await standingOf(till.vault, SHOP), await keyFor(till, SHOP)]).toEqual([
      'known',
      theirKey,
    ]);
  });
});

test('reopening with a backup changes the password, and brings nothing back', async () => {
  const own = (await man.createBackup(password, 'its own password')).file;
  await setBlocked(man.vault, 'https://bad.example', false);
  await forgetSite(man.vault, SHOP);
  man.vault.lock();
  await reopenWithBackup(man.vault, own, 'its own password');
  expect(await man.vault.isPassword('its own password')).toBe(true);
  expect((await listSites(man.vault)).items).toEqual([]);
  expect(await receiptsOf(man)).toEqual(['old']);
});

test('a backup mends a damaged record', async () => {
  const [id] = (await archive.list('user/')).find(([id]) => id.endsWith(key.id));
  await archive.commit(new Map([[id, 'rot']]));
  expect((await man.createBackup(password)).damaged).toEqual([`key/${key.id}`]);
  await man.restoreBackup(file, password);
  expect(await man.listKeys()).toEqual({ keys: [key], damaged: [] });
});

test('keys count as backed up only once the file is saved', async () => {
  const { markSaved } = await makeBackup(man.vault, password);
  expect(await backupState(man.vault)).toMatchObject({
    unsaved: [`key/${key.id}`],
    siteKeys: 'nowhere',
  });
  const newer = await man.generateSymKey();
  await markSaved();
  expect(await backupState(man.vault)).toMatchObject({
    unsaved: [`key/${newer.id}`],
    siteKeys: 'backup',
  });
});

test.each([
  ['newer-format', (text) => text.replace('"v":2', '"v":3')],
  ['damaged', (text) => text.slice(0, 400)],
  ['damaged', (text) => text.replace('65536', '99999999')],
  ['wrong-password', (text) => text.replace(/(sealed":".{40}).{8}/, '$1AAAAAAAA')],
  ['wrong-format', () => '{}'],
])('a file is refused with %s, and nothing changes', async (code, spoil) => {
  const before = await archive.list('');
  await expect(man.restoreBackup(spoil(file), password)).rejects.toEqual(withCode(code));
  expect(await archive.list('')).toEqual(before);
});

describe('storage that fails at any step leaves the old state or the new one, whole', () => {
  /** An archive whose calls all fail from the nth on. */
  function failing(inner, nth) {
    const breaks =
      (call) =>
      (...args) =>
        nth-- > 0 ? call(...args) : Promise.reject(new Error('disk'));
    return { get: breaks(inner.get), list: breaks(inner.list), commit: breaks(inner.commit) };
  }

  async function stateOf(stored) {
    for (const tried of [password, 'a newer password']) {
      const reader = createCryptoMan({ archive: await copyOf(stored) });
      const error = await reader.updateMasterKey(tried).catch(({ code }) => code);
      if (error === 'no-vault') return `${(await stored.list('user/')).length} records`;
      if (!error) return [tried, await printsOf(reader), await receiptsOf(reader)].join();
    }
    return 'No password opens it';
  }

  const signedIn = (act) => async (each) => (await each.updateMasterKey(password), act(each));
  const empty = async () => createMemoryArchive();
  const another = async () => (await unlocked()).vault.archive;

  test.each([
    ['in set-up', empty, (each) => each.generateMasterKey(SET_UP)],
    [
      'in a change of password',
      () => archive,
      signedIn((each) => each.changeAuthent(password, 'a newer password')),
    ],
    ['in a restore', empty, (each) => each.restoreBackup(file, password)],
    ['in a merge', another, signedIn((each) => each.restoreBackup(file, password))],
  ])('%s', async (_, start, act) => {
    const origin = await start();
    const states = [];
    for (let nth = 0, failed = true; failed; nth++) {
      const stored = await copyOf(origin);
      failed = await act(createCryptoMan({ archive: failing(stored, nth) })).then(
        () => false,
        () => true,
      );
      states.push(await stateOf(stored));
    }
    expect([...new Set(states)]).toEqual([await stateOf(origin), states.at(-1)]);
  });
});
