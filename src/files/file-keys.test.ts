import { describe, beforeEach, expect, test } from 'vitest';
import { hasNoAge, workbench } from '../../test-support/programs.ts';
import { bytesOf } from '../../test-support/streams.ts';
import { quickPasswords, SET_UP, unlocked, withCode } from '../../test-support/vaults.ts';
import { makeBackup } from '../vault/backups/make-backup.ts';
import { decryptFile, encryptFile, FileKeys, generateIdentity } from './index.ts';

const { run, write, read } = workbench();
const { password } = SET_UP;

test('a phrase gives the key that it has always given', async () => {
  const { recipient } = await generateIdentity({ phrase: ' Seven herons wade upstream ' });
  expect(recipient).toBe('age1lxgcqvq9rucqdew3lk5yhy6aj5erpefjxx3dgnkrpkafxs8e6gasu4yk82');
  await expect(generateIdentity({ phrase: 'too short' })).rejects.toThrow('16 characters');
});

describe('named keys', () => {
  let man, keys;
  beforeEach(async () => {
    quickPasswords();
    man = await unlocked();
    keys = new FileKeys(man);
  });

  test.skipIf(hasNoAge)('go to age and come from it', async () => {
    await keys.generate('Ours');
    write('ours', await keys.export('Ours', { password, unencrypted: true }));
    run('age-keygen -o theirs');
    await keys.import(
      'Theirs',
      Buffer.from(`\ufeff${read('theirs')}`.replaceAll('\n', '\r\n'), 'utf16le'),
    );
    const cipher = await bytesOf(
      encryptFile('hi', await keys.forEncrypting({ recipients: ['Ours', 'Theirs'] })),
    );
    expect(`${run('age -d -i ours', cipher)}${run('age -d -i theirs', cipher)}`).toBe('hihi');
    expect(`${await bytesOf(decryptFile(cipher, await keys.forDecrypting()))}`).toBe('hi');
  });

  test('are exported encrypted by default, and imported with the passphrase', async () => {
    const recipient = await keys.generate('Ours', { postQuantum: true });
    await expect(keys.export('Ours', { password })).rejects.toThrow('passphrase');
    const file = await keys.export('Ours', { password, passphrase: 'long enough' });
    await keys.delete('Ours');
    await expect(keys.import('Again', file)).rejects.toEqual(withCode('password-required'));
    expect(await keys.import('Again', file, { passphrase: 'long enough' })).toEqual([recipient]);
  }, 90_000);

  test('refuse a taken name, and a mistyped key without quoting it', async () => {
    const { identity, recipient } = await generateIdentity();
    await keys.import('Friend', recipient);
    await expect(keys.generate('Friend')).rejects.toThrow('already');
    const error = await keys.import('Typo', identity.slice(0, -1)).catch((error) => error);
    expect([error.code, error.cause, error.message.includes('AGE')]).toEqual([
      'damaged',
      undefined,
      false,
    ]);
  });

  test('travel in a backup, also into a vault that has the public half', async () => {
    const recipient = await keys.generate('Ours');
    expect((await keys.list()).keys).toMatchObject([{ isBackedUp: false }]);
    const { file, markSaved } = await makeBackup(man.vault, password);
    await markSaved();
    expect((await keys.list()).keys).toMatchObject([{ isBackedUp: true }]);
    const other = await unlocked();
    await new FileKeys(other).import('Public', recipient);
    expect((await other.restoreBackup(file, password)).keys).toBe(1);
    expect((await new FileKeys(other).list()).keys).toMatchObject([{ recipient, isOwn: true }]);
  });
});
