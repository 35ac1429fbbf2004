import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { quickPasswords, SET_UP, unlocked, withCode } from '../../../test-support/vaults.ts';
import { createMemoryArchive } from '../../archive/memory.ts';
import { createCryptoMan } from '../../crypto/cryptoman.ts';
import { unlockWithPasskey } from './passkeys.ts';
import { changeMark, resetVault, setIdleMinutes } from './settings.ts';
import { addPasskey, removePasskey } from './ways.ts';

const { password } = SET_UP;
let archive, man;
beforeEach(async () => {
  quickPasswords();
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date'] });
  archive = createMemoryArchive();
  man = await unlocked(archive);
});
afterEach(() => vi.useRealTimers());

test('Lock reaches every window, and the chosen idle time too', async () => {
  const other = await unlocked(archive);
  other.lock();
  expect(man.isInitialised()).toBe(false);
  await Promise.all([man, other].map((each) => each.updateMasterKey(password)));
  await setIdleMinutes(other.vault, 1);
  await man.vault.refresh();
  vi.advanceTimersByTime(59_000);
  expect([man.isInitialised(), other.isInitialised()]).toEqual([true, true]);
  vi.advanceTimersByTime(1000);
  expect([man.isInitialised(), other.isInitialised()]).toEqual([false, false]);
});

test('wrong passwords bring a growing wait, which a new window does not escape', async () => {
  const attempt = (text) =>
    createCryptoMan({ archive })
      .updateMasterKey(text)
      .catch(({ message }) => message);
  await attempt('wrong one');
  expect(await attempt('wrong two')).toBe('Wrong password. Try again.');
  expect(await attempt('wrong three')).toMatch('in 5 s');
  expect(await attempt(password)).toMatch('Too many wrong passwords');
  vi.advanceTimersByTime(5000);
  expect(await attempt('wrong four')).toMatch('in 10 s');
  vi.advanceTimersByTime(10_000);
  expect(await attempt(password)).toBeUndefined();
  expect(await attempt('wrong again')).toBe('Wrong password. Try again.');
});

test('a new password replaces the old, and keys and passkeys stay', async () => {
  const key = await man.generateSymKey();
  const passkey = { id: 'AQID', secret: new Uint8Array(32).fill(9) };
  await addPasskey(man.vault, password, async () => passkey);
  await expect(man.changeAuthent(password, 'short')).rejects.toThrow('8 characters');
  await man.changeAuthent(password, 'a newer password');
  man.lock();
  await expect(man.updateMasterKey(password)).rejects.toEqual(withCode('wrong-password'));
  const wrong = { ...passkey, secret: new Uint8Array(32) };
  await expect(unlockWithPasskey(man.vault, wrong)).rejects.toEqual(withCode('wrong-password'));
  await unlockWithPasskey(man.vault, passkey);
  expect((await man.listKeys()).keys).toEqual([key]);
  expect(await man.vault.isPassword('a newer password')).toBe(true);
  await removePasskey(man.vault, passkey, passkey.id);
  await expect(unlockWithPasskey(man.vault, passkey)).rejects.toEqual(withCode('no-key'));
});

test('the mark changes only for the password', async () => {
  const mark = { phrase: 'Red kettle', colour: 'red' };
  await expect(changeMark(man.vault, 'not the one', mark)).rejects.toEqual(
    withCode('wrong-password'),
  );
  await changeMark(man.vault, password, mark);
  expect(man.vault.state.getState().mark).toEqual(mark);
});

test('a reset leaves nothing of the vault, and no window can write to it', async () => {
  const other = await unlocked(archive);
  await man.generateSymKey();
  await resetVault(man.vault);
  await expect(other.generateSymKey()).rejects.toEqual(withCode('locked'));
  expect(await archive.list('')).toEqual([]);
});
