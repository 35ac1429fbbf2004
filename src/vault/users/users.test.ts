import { beforeEach, expect, test } from 'vitest';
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
import { ServiceCalls } from '../../crypto/legacy/index.ts';
import { FileKeys } from '../../files/index.ts';
import { reopenWithBackup } from '../backups/reopen.ts';
import { restoreBackup } from '../backups/restore-backup.ts';
import { resetVault } from '../unlocking/settings.ts';
import { SERVICE_CALLS } from './service-calls.ts';

const [FIRST, OWN] = ['given by the officer', 'known to no one else'];
const notAllowed = withCode('not-allowed');

let archive, officer, user, beforeLogIn;
beforeEach(async () => {
  quickPasswords();
  archive = createMemoryArchive();
  officer = await unlocked(archive);
  await officer.createUser('Till', 'user', FIRST);
  beforeLogIn = await copyOf(archive);
  user = createCryptoMan({ archive });
  await user.verifyUser('till', FIRST, OWN);
});

/** Every way to each service, ready to run as the user. */
async function everyService() {
  const [calls, files] = [new ServiceCalls(user), new FileKeys(user)];
  const [aes, mac, spare] = [
    await user.generateSymKey(),
    await user.generateSymKey('AES-CMAC'),
    await user.generateSymKey(),
  ];
  const { secKeyInfo: signer } = await user.generatePubKeyPair('Ed25519');
  const { secKeyInfo: receiver } = await user.generatePubKeyPair('HPKE-X25519');
  const [cipher, sealed, sent] = [
    await user.encipher('x', aes),
    await user.masterKeyEncrypt('x'),
    await user.pkEncipher(aes, receiver),
  ];
  const [pem, backup, recipient] = [
    await user.exportPublicKey(signer),
    await user.createBackup(OWN),
    await files.generate('Files'),
  ];
  const des = {
    key: await calls.createKey('Des', { algorithm: 'DES' }),
    mode: 'ECB',
    padding: 'zero',
  };
  const plainly = { password: OWN, unencrypted: true };
  const pay = () => keyFor(user, 'https://shop.example');
  return {
    generateSignature: [() => user.generateSignature('x', signer), pay],
    signReceipt: [pay],
    verifySignature: [() => user.verifySignature('x', '', signer)],
    generateMAC: [() => user.generateMAC('x', mac)],
    verifyMAC: [() => user.verifyMAC('x', '', mac)],
    computeDAC: [() => calls.computeDAC('x', des)],
    verifyDAC: [() => calls.verifyDAC('x', '00', des)],
    generateHash: [() => user.generateHash('SHA-256', 'x')],
    encipher: [() => user.encipher('x', aes), () => calls.encipher('x', des)],
    decipher: [() => user.decipher(cipher, aes), () => calls.decipher('12345678', des)],
    encryptFile: [() => files.forEncrypting({ passphrase: 'x' })],
    decryptFile: [() => files.forDecrypting()],
    encryptOneRecord: [() => calls.encryptOneRecord('x', 'Des')],
    decryptOneRecord: [() => calls.decryptOneRecord('12345678', 'Des')],
    pkEncipher: [() => user.pkEncipher(aes, receiver)],
    pkDecipher: [() => user.pkDecipher(sent.cipher, receiver)],
    masterKeyEncrypt: [() => user.masterKeyEncrypt('x')],
    masterKeyDecrypt: [() => user.masterKeyDecrypt(sealed)],
    randomBytes: [() => user.randomBytes(1)],
    generateSymKey: [
      () => user.generateSymKey(),
      () => calls.createKey('New', { algorithm: 'AES' }),
    ],
    generatePubKeyPair: [() => user.generatePubKeyPair('Ed25519'), () => files.generate('New')],
    listKeys: [() => user.listKeys()],
    importKeys: [
      () => user.importKeys(pem),
      () => files.import('New', recipient),
      () => calls.createKey('New', { algorithm: 'DES', value: '01'.repeat(8) }),
    ],
    exportPublicKey: [() => user.exportPublicKey(signer)],
    exportSecretKey: [
      () => user.exportSecretKey(signer, plainly),
      () => files.export('Files', plainly),
    ],
    renameKey: [() => user.renameKey(aes, 'New'), () => files.rename('Files', 'New')],
    deleteKey: [() => user.deleteKey(spare), () => files.delete('Files')],
    createBackup: [() => user.createBackup(OWN)],
    restoreBackup: [() => user.restoreBackup(backup.file, OWN)],
    changeAuthent: [() => user.changeAuthent(OWN, 'yet another one')],
  };
}

test.each(Object.keys(SERVICE_CALLS))(
  '%s is refused when denied or logged out, and runs when allowed',
  async (call) => {
    const ways = (await everyService())[call];
    await officer.setUserCommand('Till', { [call]: false });
    for (const way of ways)
      await expect(way()).rejects.toEqual(withCode('not-allowed', SERVICE_CALLS[call]));
    await officer.setUserCommand('Till', { [call]: true });
    user.logout();
    for (const way of ways) await expect(way()).rejects.toEqual(withCode('locked'));
    await user.verifyUser('Till', OWN);
    for (const way of ways) await way();
  },
);

test('the first password must be replaced, and then opens nothing, even in an old copy', async () => {
  const early = createCryptoMan({ archive: beforeLogIn });
  await expect(early.verifyUser('Till', FIRST)).rejects.toEqual(withCode('first-password'));
  await expect(early.verifyUser('Till', FIRST, FIRST)).rejects.toThrow('does not know');
  await early.verifyUser('Till', FIRST, "the officer's own");
  const sealed = await user.masterKeyEncrypt('x');
  for (const other of [early, officer])
    await expect(other.masterKeyDecrypt(sealed)).rejects.toEqual(withCode('damaged'));
  expect([await user.verifyUser('Till', FIRST), await user.verifyUser('No one', OWN)]).toEqual([
    false,
    false,
  ]);
});

test('each user has keys, site keys and a backup of their own', async () => {
  const key = await user.generateSymKey();
  await expect(officer.encipher('x', key)).rejects.toEqual(withCode('no-key'));
  expect(await keyFor(user, 'https://a.example')).not.toEqual(
    await keyFor(officer, 'https://a.example'),
  );
  const fresh = createCryptoMan({ archive: createMemoryArchive() });
  const { file } = await officer.createBackup(SET_UP.password);
  expect(await fresh.restoreBackup(file, SET_UP.password)).toMatchObject({ keys: 0, sites: 1 });
});

test('only officers create, authorise and delete, and the last one stays', async () => {
  for (const act of [
    () => user.createUser('Friend', 'officer', FIRST),
    () => user.setUserCommand('Till', { encipher: true }),
    () => user.showUserCommand('Owner'),
    () => user.renameUser('Owner', 'Gone'),
    () => user.deleteUser('Owner'),
    () => officer.deleteUser('Owner'),
  ]) {
    await expect(act()).rejects.toEqual(notAllowed);
  }
  await expect(officer.createUser(' TILL', 'user', FIRST)).rejects.toThrow('already');
  await expect(officer.setUserCommand('Till', { sign: false })).rejects.toThrow('sign is not');
  await officer.setUserCommand('Till', { encipher: false });
  expect(await user.showUserCommand()).toMatchObject({ encipher: false, decipher: true });
});

test("deleting a user deletes their data and logs them out, and leaves the others'", async () => {
  const before = await beforeLogIn.list('user/');
  await user.generateSymKey();
  await officer.deleteUser('Till');
  await expect(user.generateSymKey()).rejects.toEqual(withCode('locked'));
  expect(await archive.list('user/')).toEqual(before);
  expect(await officer.listUsers()).toEqual([{ name: 'Owner', role: 'officer', isNew: false }]);
});

test("a forgotten password is mended by one's own backup, and destroys no one's data", async () => {
  const { file } = await user.createBackup(OWN, 'for the backup');
  const newer = await user.generateSymKey();
  const foreign = (await (await unlocked()).createBackup(SET_UP.password)).file;
  user.logout();
  await expect(resetVault(user.vault)).rejects.toEqual(notAllowed);
  await expect(
    restoreBackup(user.vault, foreign, SET_UP.password, { replace: true }),
  ).rejects.toEqual(notAllowed);
  await officer.verifyUser('Owner', SET_UP.password);
  await officer.setUserCommand('Till', { changeAuthent: false });
  await expect(reopenWithBackup(user.vault, file, 'for the backup')).rejects.toEqual(notAllowed);
  expect([user.isInitialised(), await officer.verifyUser('Owner', SET_UP.password)]).toEqual([
    false,
    true,
  ]);
  await officer.setUserCommand('Till', { changeAuthent: true });
  await reopenWithBackup(user.vault, file, 'for the backup');
  expect(await user.verifyUser('Till', 'for the backup')).toBe(true);
  expect((await user.listKeys()).keys).toEqual([newer]);
  expect(await officer.verifyUser('Owner', SET_UP.password)).toBe(true);
});
