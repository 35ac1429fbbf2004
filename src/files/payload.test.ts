import { randomBytes } from 'node:crypto';
import { chacha20poly1305 } from '@noble/ciphers/chacha.js';
import { hkdf } from '@noble/hashes/hkdf.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { Decrypter } from 'age-encryption';
import { describe, expect, test, vi } from 'vitest';
import { hasNoAge, workbench } from '../../test-support/programs.ts';
import { bytesOf } from '../../test-support/streams.ts';
import { decryptFile, encryptFile, generateIdentity } from './index.ts';
import { findNativeCipher } from './native-cipher.ts';

vi.mock('./native-cipher.ts', { spy: true });

const { run, write } = workbench();
const { recipient, identity } = await generateIdentity();
const encrypt = (data) => bytesOf(encryptFile(data, { recipients: [recipient] }));
const decrypt = (data) => bytesOf(decryptFile(data, { identities: [identity] }));

describe.each([
  ["the runtime's cipher", () => vi.mocked(findNativeCipher).mockReset()],
  ['the fallback', () => vi.mocked(findNativeCipher).mockResolvedValue(undefined)],
])('on %s', (_, choose) => {
  test.skipIf(hasNoAge).each([0, 65_536, 17 * 65_536 + 1])(
    '%i bytes go to age and back',
    async (size) => {
      choose();
      const plain = randomBytes(size);
      write('key', identity);
      expect(run('age -d -i key', await encrypt(plain)).equals(plain)).toBe(true);
      expect((await decrypt(run(`age -r ${recipient}`, plain))).equals(plain)).toBe(true);
    },
  );

  test('chunks that are swapped, repeated, added or left empty are refused', async () => {
    choose();
    const file = await encrypt(Buffer.alloc(2 * 65_536 + 1));
    const start = file.length - 2 * 65_552 - 17;
    const [head, one, two, last] = [0, start, start + 65_552, start + 131_104].map((at, i, all) =>
      file.subarray(at, all[i + 1]),
    );
    const decrypter = new Decrypter();
    decrypter.addIdentity(identity);
    const key = hkdf(
      sha256,
      await decrypter.decryptHeader(head.subarray(0, -16)),
      head.subarray(-16),
      Buffer.from('payload'),
      32,
    );
    const ending = (plain) =>
      chacha20poly1305(key, Uint8Array.of(...Array(10).fill(0), 2, 1)).encrypt(plain);

    expect(await decrypt(Buffer.concat([head, one, two, ending(Uint8Array.of(7))]))).toHaveLength(
      131_073,
    );
    for (const parts of [
      [two, one, last],
      [one, one, last],
      [one, two],
      [one, two, last, last],
      [one, two, ending(new Uint8Array())],
      [],
    ])
      await expect(decrypt(Buffer.concat([head, ...parts]))).rejects.toMatchObject({
        code: 'damaged',
      });
  });
});

test.each([21, 22])('a scrypt work factor of %i is named as the cause', async (factor) => {
  const file = `age-encryption.org/v1\n-> scrypt ${'A'.repeat(22)} ${factor}\n${'A'.repeat(43)}\n--- ${'A'.repeat(43)}\n${'x'.repeat(32)}`;
  await expect(decryptFile(file, { passphrase: 'a' })).rejects.toMatchObject({
    code: 'unsupported',
    message: expect.stringContaining(`factor ${factor}`),
  });
});
