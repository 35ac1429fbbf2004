import { beforeEach, expect, test } from 'vitest';
import { quickPasswords, unlocked, withCode } from '../../../../test-support/vaults.ts';
import { createMemoryArchive } from '../../../archive/memory.ts';
import { createCryptoMan } from '../../../crypto/cryptoman.ts';
import { FileKeys } from '../../../files/index.ts';
import { decryptOptions, encryptOptions } from './job-options.ts';

const options = { passphrase: 'only this once' };
const locked = withCode('locked');

let archive, context;
beforeEach(() => {
  quickPasswords();
  archive = createMemoryArchive();
  const app = createCryptoMan({ archive });
  context = { app, keys: new FileKeys(app) };
});

test.each(['absent', 'locked'])('a passphrase serves while the vault is %s', async (status) => {
  if (status === 'locked') await unlocked(archive);
  expect(await encryptOptions(context, options)).toMatchObject(options);
  expect(await decryptOptions(context, options)).toEqual(options);
  await expect(encryptOptions(context, { recipients: ['Mine'] })).rejects.toEqual(locked);
});

test('a user who is denied a call cannot get it by locking', async () => {
  const officer = await unlocked(archive);
  await officer.createUser('Till', 'user', 'given by the officer');
  await officer.setUserCommand('Till', { decryptFile: false });
  await expect(decryptOptions(context, options)).rejects.toEqual(locked);
  expect(await encryptOptions(context, options)).toMatchObject(options);
});
