import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { keyFor, passkey as nthPasskey, SET_UP, signFor } from '../../test-support/vaults.ts';
import { createMemoryArchive } from '../archive/memory.ts';
import { createCryptoMan } from '../crypto/cryptoman.ts';
import { backupState } from './backups/backup-state.ts';
import frozen from './fixtures/keys-v1.json';
import second from './fixtures/vault-v2.json';
import { listReceipts } from './receipts/index.ts';
import { standingOf } from './sites/site-standing.ts';
import { unlockWithPasskey } from './unlocking/passkeys.ts';

const backup = readFileSync(new URL('./fixtures/backup-v1.json', import.meta.url));
const passkey = { id: 'AQID', secret: new Uint8Array(32).fill(9) };

test.each([
  ['vault, by password,', frozen.records, (man) => man.updateMasterKey(SET_UP.password)],
  ['vault, by passkey,', frozen.records, (man) => unlockWithPasskey(man.vault, passkey)],
  ['backup', {}, (man) => man.restoreBackup(backup, SET_UP.password)],
])('a %s of version 1 opens whole', async (_, records, open) => {
  const archive = createMemoryArchive(records);
  const man = createCryptoMan({ archive });
  await open(man);
  const [diary, work] = frozen.keys;
  const plain = await man.decipher(Buffer.from(frozen.cipher, 'base64'), diary);
  const signature = await man.generateSignature(plain, work);
  expect(Buffer.from(signature).toString('base64')).toBe(frozen.signature);
  expect((await man.listKeys()).keys).toEqual(frozen.keys);
  expect((await listReceipts(man.vault, ({ id }) => id)).items).toEqual(['first']);
  expect(await keyFor(man, 'https://shop.example')).toEqual(frozen.siteKey);
  expect(await standingOf(man.vault, 'https://blocked.example')).toBe('blocked');
  expect(await archive.get('tinguin.options')).toBe(frozen.records['tinguin.options']);
  expect(await backupState(man.vault)).toMatchObject({ unsaved: [], siteKeys: 'backup' });
  expect(man.vault.idleMinutes).toBe(15);

  const { secKeyInfo } = await man.generatePubKeyPair('Ed25519', {
    seed: new Uint8Array(16).fill(1),
  });
  expect(secKeyInfo.fingerprint).toBe(work.fingerprint);
});

const secondBackup = readFileSync(new URL('./fixtures/backup-v2.json', import.meta.url));

test.each([
  ['vault, by password,', second.records, (man) => man.updateMasterKey(SET_UP.password)],
  ['vault, by passkey,', second.records, (man) => unlockWithPasskey(man.vault, nthPasskey(2))],
  ['backup', {}, (man) => man.restoreBackup(secondBackup, SET_UP.password)],
])('a %s of version 2 opens whole', async (_, records, open) => {
  const man = createCryptoMan({ archive: createMemoryArchive(records) });
  await open(man);
  expect(man.vault.state.getState().mark).toEqual(second.mark);
  expect((await listReceipts(man.vault, ({ id }) => id)).items.sort()).toEqual(['first', 'second']);
  expect(await backupState(man.vault)).toMatchObject({ siteKeys: 'backup' });
  expect(await signFor(man, 'https://shop.example')).toMatchObject({
    key: second.shopKey,
    claims: { next_key: second.nextKey },
  });
  expect(await keyFor(man, 'https://forgotten.example')).toEqual(second.keyAfterForget);
});
