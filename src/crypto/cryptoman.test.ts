import { createHash } from 'node:crypto';
import { beforeEach, describe, expect, test } from 'vitest';
import {
  answering,
  quickPasswords,
  SET_UP,
  unlocked,
  withCode,
} from '../../test-support/vaults.ts';
import { hex } from '../../test-support/vectors.ts';
import { createMemoryArchive } from '../archive/memory.ts';
import { ALGORITHM_NAMES, algorithmsFor, traitsOf } from '../primitives/algorithms.ts';

let archive, man;
beforeEach(async () => {
  quickPasswords();
  archive = createMemoryArchive();
  man = await unlocked(archive);
});

const text = (bytes) => Buffer.from(bytes).toString();
const flipped = (bytes, at = bytes.length - 1) => bytes.with(at, bytes[at] ^ 1);
const pair = (algorithm, options) =>
  man.generatePubKeyPair(algorithm, { ...(/RSA/.test(algorithm) && { bits: 2048 }), ...options });

describe('keys', () => {
  test('have ids of the specified form, and handles that hold no secret', async () => {
    const { secKeyInfo, pubKeyInfo } = await pair('Ed25519');
    const symmetric = await man.generateSymKey();
    expect(secKeyInfo.id).toMatch(/^CryptoKeyInfo_\w{12}_Ed25519_sk_1$/);
    expect(pubKeyInfo.id).toMatch(/_Ed25519_pk_1$/);
    expect(symmetric.id).toMatch(/_AES-GCM_2$/);
    expect(JSON.stringify([secKeyInfo, symmetric])).not.toMatch(/"[dk]":/);
    expect([await man.getSerialNo(), await man.updateSerialNo()]).toEqual([2, 3]);
  });

  test.each(algorithmsFor('cipher', 'mac', 'signature', 'pk-cipher'))(
    'of %s follow a seed, or refuse it with the reason',
    async (algorithm) => {
      const { family } = traitsOf(algorithm);
      async function print(fill) {
        const seed = new Uint8Array(16).fill(fill);
        if (!family) return (await man.generateSymKey(algorithm, { seed })).fingerprint;
        return (await pair(algorithm, { seed })).secKeyInfo.fingerprint;
      }
      if (family === 'RSA')
        return expect(print(1)).rejects.toEqual(withCode('unsupported', /primes/));
      expect(await print(1)).toBe(await print(1));
      expect(await print(1)).not.toBe(await print(2));
    },
  );

  test('refuse a short seed, a wrong length and a length in the wrong place', async () => {
    const make = (options) => man.generateSymKey('AES-GCM', options);
    await expect(make({ seed: new Uint8Array(15) })).rejects.toThrow('16 bytes');
    await expect(make({ bits: 64 })).rejects.toThrow('256 or 128');
    await expect(make(128)).rejects.toThrow('{ bits, seed }');
    await expect(pair('RSA-PSS', { bits: 1024 })).rejects.toEqual(withCode('unsupported'));
  });

  test('can be chosen by the person', async () => {
    const chooseKey = async ({ choices }) => ({ ...choices[1], name: 'Mine' });
    await man.init({ prompts: { ...answering(), chooseKey } });
    const { secKeyInfo } = await man.generatePubKeyPair({ signing: true });
    expect(secKeyInfo).toMatchObject({ algorithm: 'ECDSA-P-384', name: 'Mine' });
  });

  test('that are deleted stop working in every window', async () => {
    const other = await unlocked(archive);
    const key = await man.renameKey(await man.generateSymKey(), 'Diary');
    await other.encipher('x', key);
    await man.deleteKey(key);
    await expect(other.encipher('x', key)).rejects.toEqual(withCode('no-key', /Diary/));
  });

  test('from two windows, 100 each, are all kept, and repeat no serial', async () => {
    const windows = [man, await unlocked(archive)];
    const made = await Promise.all(
      windows.flatMap((each) => Array.from({ length: 100 }, () => each.generateSymKey())),
    );
    const { keys } = await man.listKeys();
    expect(new Set(keys.map(({ id }) => id)).size).toBe(200);
    expect(new Set(keys)).toEqual(new Set(made));
  });

  test('open although one beside them is damaged', async () => {
    const [lost, kept] = [await man.generateSymKey(), await man.generateSymKey()];
    const [id] = (await archive.list('user/')).find(([id]) => id.endsWith(lost.id));
    await archive.commit(new Map([[id, '{"v":1,"sealed":"AQID"}']]));
    expect(await man.listKeys()).toEqual({ keys: [kept], damaged: [`key/${lost.id}`] });
  });
});

describe('ciphers', () => {
  test.each(['AES-GCM', 'AES-CBC'])('%s never repeats a ciphertext', async (algorithm) => {
    const key = await man.generateSymKey(algorithm);
    const [one, two] = [await man.encipher('ä', key), await man.encipher(new Blob(['ä']), key)];
    expect(one).not.toEqual(two);
    expect(text(await man.decipher(one, key))).toBe('ä');
    expect(text(await man.decipher(new Blob([two]).stream(), key))).toBe('ä');
  });

  test('a wrong purpose, a locked vault and a damaged ciphertext each have a code', async () => {
    const key = await man.generateSymKey();
    const cipher = await man.encipher('x', key, { associatedData: 'a' });
    await expect(man.generateMAC('x', key)).rejects.toEqual(withCode('wrong-purpose'));
    for (const [bytes, associatedData] of [
      [flipped(cipher), 'a'],
      [cipher, 'b'],
      ['', 'a'],
    ]) {
      await expect(man.decipher(bytes, key, { associatedData })).rejects.toEqual(
        withCode('damaged'),
      );
    }
    man.lock();
    await expect(man.decipher(cipher, key)).rejects.toEqual(withCode('locked'));
  });

  test('a call that cannot stream names its limit before it reads', async () => {
    const huge = { size: 2 ** 28 + 1, arrayBuffer: () => expect.unreachable() };
    const key = await man.generateSymKey();
    await expect(man.encipher(huge, key)).rejects.toEqual(withCode('too-large', /256 MiB/));
  });

  test.each(algorithmsFor('pk-cipher'))('%s carries a key to another vault', async (algorithm) => {
    const { secKeyInfo, pubKeyInfo } = await pair(algorithm);
    const sender = await unlocked();
    const sent = JSON.parse(JSON.stringify(pubKeyInfo));
    const { cipher, convKeyInfo } = await sender.pkEncipher({ makeConvKey: true }, sent);
    const received = await man.pkDecipher(cipher, secKeyInfo);
    expect(text(await man.decipher(await sender.encipher('hi', convKeyInfo), received))).toBe('hi');
    await expect(man.pkDecipher(flipped(cipher), secKeyInfo)).rejects.toEqual(withCode('damaged'));
    await expect(man.pkDecipher(cipher, pubKeyInfo)).rejects.toEqual(withCode('wrong-purpose'));
    expect((await sender.listKeys()).keys).toEqual([]);
  });
});

describe('a bad signature or MAC gives false', () => {
  test.each(algorithmsFor('signature'))('with %s', async (algorithm) => {
    const { secKeyInfo, pubKeyInfo } = await pair(algorithm);
    const signature = await man.generateSignature('m', secKeyInfo, { format: 'der' });
    expect(signature.length).toBeLessThanOrEqual(man.signatureLength(algorithm));
    const tries = [
      ['m', signature],
      ['n', signature],
      ['m', flipped(signature)],
      ['m', ''],
    ];
    const results = tries.map((args) => man.verifySignature(...args, pubKeyInfo));
    expect(await Promise.all(results)).toEqual([true, false, false, false]);
  });

  test.each(algorithmsFor('mac'))('with %s', async (algorithm) => {
    const key = await man.generateSymKey(algorithm);
    const mac = await man.generateMAC('m', key);
    const tries = [
      ['m', mac],
      ['n', mac],
      ['m', mac.subarray(0, 8)],
      ['m', ''],
    ];
    const results = tries.map((args) => man.verifyMAC(...args, key));
    expect(await Promise.all(results)).toEqual([true, false, false, false]);
  });
});

test('a stream is hashed past the limit of the other calls', async () => {
  const chunk = new Uint8Array(2 ** 20).fill(7);
  const expected = createHash('sha256');
  let left = 257;
  const stream = new ReadableStream({
    pull: (out) => (left-- > 0 ? (expected.update(chunk), out.enqueue(chunk)) : out.close()),
  });
  expect(hex(await man.generateHash('SHA-256', stream))).toBe(expected.digest('hex'));
});

test('the master-key calls work with no prompt', async () => {
  const sealed = await man.masterKeyEncrypt('kept');
  await expect(man.generateMasterKey(SET_UP)).rejects.toEqual(withCode('vault-exists'));
  man.lock();
  await man.updateMasterKey(SET_UP.password);
  expect(text(await man.masterKeyDecrypt(sealed))).toBe('kept');
});

test('algorithms convert between name and number, and are listed by service', async () => {
  expect(ALGORITHM_NAMES.map((name) => man.int2Str(man.str2Int(name)))).toEqual(ALGORITHM_NAMES);
  expect([man.int2Str(7), man.str2Int('toString')]).toEqual([null, 0]);
  expect(await man.whichAlgs(4)).toEqual(['SHA-256', 'SHA-384', 'SHA-512']);
  expect([man.getLength('AES-GCM'), man.getLength('RSA-PSS')]).toEqual([256, 8192]);
});
