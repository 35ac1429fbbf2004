import { createDecipheriv } from 'node:crypto';
import { argon2id } from '@noble/hashes/argon2.js';
import { afterEach, describe, expect, test, vi } from 'vitest';
import {
  answering,
  keyFor,
  quickPasswords,
  SET_UP,
  signFor,
  unlocked,
  withCode,
} from '../../test-support/vaults.ts';
import { createMemoryArchive } from '../archive/memory.ts';
import { createCryptoMan } from '../crypto/cryptoman.ts';
import * as argon2 from '../primitives/argon2/argon2.ts';
import frozen from './fixtures/vault-v1.json';
import { listSites } from './sites/sites.ts';

const frozenArchive = (changes = {}) => createMemoryArchive({ ...frozen.records, ...changes });
const idOf = (part) => Object.keys(frozen.records).find((id) => id.includes(part));

afterEach(() => vi.useRealTimers());

describe('init', () => {
  test('asks for set-up once, then for the password, and for nothing while unlocked', async () => {
    const cryptoMan = createCryptoMan({ archive: createMemoryArchive() });
    const prompts = answering();
    expect(cryptoMan.isInitialised()).toBe(false);
    await Promise.all([cryptoMan.init({ prompts }), cryptoMan.init({ prompts })]);
    cryptoMan.lock();
    await cryptoMan.init({ prompts });
    expect(prompts.asked).toEqual(['setUp', 'unlock']);
    expect(cryptoMan.isInitialised()).toBe(true);
  });

  test('refuses a wrong password, and takes the right one in either Unicode form', async () => {
    const cryptoMan = createCryptoMan({ archive: frozenArchive() });
    const init = (password) => cryptoMan.init({ prompts: answering({ password }) });
    await expect(init('pinguin on the ice')).rejects.toEqual(withCode('wrong-password'));
    await init('pingu\u0308in on the ice');
    expect(cryptoMan.isInitialised()).toBe(true);
  });

  test.each([
    [/seed: Use 16/, { seed: '123456789012345' }],
    [/password: Use 8/, { password: 'short' }],
    [/mark.phrase/, { mark: { phrase: `my ${SET_UP.password}`, colour: 'red' } }],
    [/mark.colour/, { mark: { phrase: 'x', colour: 'url(x)' } }],
  ])('refuses a set-up with %s', async (message, changes) => {
    const archive = createMemoryArchive();
    const prompts = answering(changes);
    await expect(createCryptoMan({ archive }).init({ prompts })).rejects.toThrow(message);
    expect(await archive.list('')).toEqual([]);
  });

  test('never overwrites a vault that was made while set-up stood open', async () => {
    const archive = createMemoryArchive();
    const prompts = {
      ...answering(),
      async setUp({ submit }) {
        await archive.commit(new Map(Object.entries(frozen.records)));
        await submit({ ...SET_UP, password: 'the forgotten tab' });
      },
    };
    await createCryptoMan({ archive }).init({ prompts });
    expect(await archive.get('vault')).toBe(frozen.records.vault);
  });

  test('makes different master keys from the same seed', async () => {
    quickPasswords();
    const [one, two] = [await unlocked(), await unlocked()];
    const sealed = await one.masterKeyEncrypt(Uint8Array.of(1));
    expect(await one.masterKeyDecrypt(sealed)).toEqual(Uint8Array.of(1));
    await expect(two.masterKeyDecrypt(sealed)).rejects.toEqual(withCode('damaged'));
  });

  test('draws different bytes from two copies of one stored seed, and stores a fresh seed', async () => {
    const archive = frozenArchive();
    const [one, two] = [await unlocked(archive), await unlocked(frozenArchive())];
    expect(await one.randomBytes(32)).not.toEqual(await two.randomBytes(32));
    expect(await archive.get(idOf('/seed'))).not.toBe(frozen.records[idOf('/seed')]);
  });

  test('names a lack of memory, and not the password', async () => {
    vi.spyOn(argon2, 'runArgon2').mockResolvedValue({
      failure: 'RangeError: WebAssembly.Memory(): could not allocate memory',
    });
    await expect(unlocked(frozenArchive())).rejects.toEqual(withCode('out-of-memory'));
  });

  test.each([
    ['damaged', '{"v":1'],
    ['newer-format', '{"v":99}'],
  ])('leaves a vault that is %s as it is', async (code, vault) => {
    const archive = frozenArchive({ vault });
    await expect(unlocked(archive)).rejects.toEqual(withCode(code));
    expect(await archive.get('vault')).toBe(vault);
  });
});

describe('unlocked keys', () => {
  test('are dropped after 5 idle minutes, and use puts that off', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date'] });
    const cryptoMan = await unlocked(frozenArchive());
    vi.advanceTimersByTime(299_000);
    expect(await cryptoMan.randomBytes(70_000)).toHaveLength(70_000);
    vi.advanceTimersByTime(299_000);
    expect(cryptoMan.isInitialised()).toBe(true);
    vi.advanceTimersByTime(1000);
    await expect(cryptoMan.randomBytes(1)).rejects.toEqual(withCode('locked'));
  });

  test('give each site one key of its own, also from two windows at once', async () => {
    const archive = frozenArchive();
    const [one, two] = [await unlocked(archive), await unlocked(archive)];
    const [a, again, b] = await Promise.all([
      keyFor(one, 'https://a.example'),
      keyFor(two, 'https://a.example'),
      keyFor(one, 'https://b.example'),
    ]);
    expect(again).toEqual(a);
    expect(b).not.toEqual(a);
  });

  test("do not open a record under another record's id", async () => {
    const cryptoMan = await unlocked(
      frozenArchive({ [idOf('/site/')]: frozen.records[idOf('/seed')] }),
    );
    expect(await signFor(cryptoMan, frozen.site)).toEqual({ obstacle: 'lost' });
    expect((await listSites(cryptoMan.vault)).damaged).toHaveLength(1);
  });
});

describe('a stored vault of version 1', () => {
  test("opens, with its mark, its site's key and what it encrypted", async () => {
    const cryptoMan = await unlocked(frozenArchive());
    expect(cryptoMan.vault.state.getState().mark).toEqual(SET_UP.mark);
    expect(await keyFor(cryptoMan, frozen.site)).toEqual(frozen.siteKey);
    const plain = await cryptoMan.masterKeyDecrypt(Buffer.from(frozen.encrypted, 'base64'));
    expect(Buffer.from(plain).toString()).toBe('kept');
  });

  test('opens by the documented format, with another Argon2id and OpenSSL', () => {
    function open(key, place, encoded) {
      const sealed = Buffer.from(encoded, 'base64url');
      const cipher = createDecipheriv('aes-256-gcm', key, sealed.subarray(1, 13));
      cipher.setAAD(Buffer.from(`tinguin/1/${place}`)).setAuthTag(sealed.subarray(-16));
      return Buffer.concat([cipher.update(sealed.subarray(13, -16)), cipher.final()]);
    }
    const [{ id, kdf, masterKey }] = JSON.parse(frozen.records.vault).users;
    const salt = Buffer.from(kdf.salt, 'base64url');
    const passwordKey = argon2id(SET_UP.password, salt, { m: 65536, t: 3, p: 1 });
    const master = open(passwordKey, `user/${id}/master-key`, masterKey);
    const site = idOf('/site/');
    expect(JSON.parse(open(master, site, JSON.parse(frozen.records[site]).sealed))).toMatchObject({
      origin: frozen.site,
      key: frozen.siteKey,
    });
  }, 120_000);
});
