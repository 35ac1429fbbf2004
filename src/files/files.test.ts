import { createHash, randomBytes } from 'node:crypto';
import { openAsBlob, readdirSync, readFileSync } from 'node:fs';
import { gzipSync, inflateSync } from 'node:zlib';
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { hasNoAge, workbench } from '../../test-support/programs.ts';
import { bytesOf, inPieces } from '../../test-support/streams.ts';
import { withCode } from '../../test-support/vaults.ts';
import { hasNoVectors, vectorPath } from '../../test-support/vectors.ts';
import { decryptFile, encryptFile, generateIdentity, selectFiles } from './index.ts';

const { run, write, path } = workbench();
let recipients, identities;
beforeAll(async () => {
  const { recipient, identity } = await generateIdentity();
  [recipients, identities] = [[recipient], [identity]];
  write('key', identity);
});
const encrypt = (data, options) => bytesOf(encryptFile(data, { recipients, ...options }));
const decrypt = (data, options) => bytesOf(decryptFile(data, { identities, ...options }));

test.skipIf(hasNoVectors)('the public vectors decrypt', async () => {
  const names = readdirSync(vectorPath('age/testdata'));
  expect(names).not.toEqual([]);
  for (const name of names) {
    const file = readFileSync(vectorPath('age/testdata', name));
    const split = file.indexOf('\n\n');
    const values = (key) =>
      `${file.subarray(0, split)}`.match(new RegExp(`(?<=^${key}: ).*`, 'gm')) ?? [];
    const body = file.subarray(split + 2);
    const plain = await decrypt(new Blob([values('compressed')[0] ? inflateSync(body) : body]), {
      identities: values('identity'),
      passphrase: values('passphrase')[0],
    });
    expect(createHash('sha256').update(plain).digest('hex'), name).toBe(values('payload')[0]);
  }
});

describe.each([false, true])('with armor %s', (armor) => {
  test.skipIf(hasNoAge).each([0, 1, 65_535, 65_536, 65_537, 700_000])(
    '%i bytes go to age and back',
    async (size) => {
      const plain = randomBytes(size);
      write('plain', plain);
      const ours = await encrypt(await openAsBlob(path('plain')), { armor });
      expect(run('age -d -i key', ours).equals(plain)).toBe(true);
      const theirs = run(`age ${armor ? '-a' : ''} -r ${recipients[0]} plain`);
      expect((await decrypt(theirs)).equals(plain)).toBe(true);
    },
  );

  test('a file that is cut anywhere never ends well', async () => {
    const cipher = await encrypt(randomBytes(140_000), { armor });
    const header = cipher.indexOf('\n', cipher.indexOf('\n--- ') + 1) + 17;
    for (const length of [40, 170, header + 65_552, header + 131_104, cipher.length - 2]) {
      await expect(decrypt(cipher.subarray(0, length))).rejects.toEqual(withCode('damaged'));
    }
  });
});

test('any content, cut into any pieces, comes back with any options', async () => {
  const options = fc.record({ armor: fc.boolean(), compress: fc.boolean() });
  const property = fc.asyncProperty(
    fc.uint8Array({ maxLength: 300 }),
    fc.integer({ min: 1, max: 90 }),
    options,
    async (plain, step, chosen) => {
      const cipher = await encrypt(inPieces(plain, step), chosen);
      expect(await decrypt(inPieces(cipher, step))).toEqual(Buffer.from(plain));
    },
  );
  await fc.assert(property, { seed: 6, numRuns: 60 });
});

test.skipIf(hasNoAge)(
  'each of several recipients can decrypt, a post-quantum one too',
  async () => {
    const other = await generateIdentity({ postQuantum: true });
    const cipher = await encrypt('hi', { recipients: [...recipients, other.recipient] });
    expect(`${await decrypt(cipher, { identities: [other.identity] })}`).toBe('hi');
    expect(`${run('age -d -i key', cipher)}`).toBe('hi');
  },
);

test('armor that was mailed reads like the clean one', async () => {
  const text = `${await encrypt('hi', { armor: true })}`;
  const mailed = `\ufeffDear you,\r\n${text.replace(/^/gm, '> ').replaceAll('\n', '\r\n')}-- Me`;
  await expect(decrypt(inPieces(Buffer.from(mailed + text), 7))).rejects.toThrow('several');
  for (const encoding of ['utf8', 'utf16le']) {
    expect(`${await decrypt(Buffer.from(mailed, encoding))}`).toBe('hi');
  }
});

test.skipIf(hasNoAge)(
  "our compression is undone, and a person's .gz comes back as it was",
  async () => {
    const plain = Buffer.alloc(500_000, 'text');
    const cipher = await encrypt(plain, { compress: true });
    expect(cipher.length).toBeLessThan(2000);
    expect(run('age -d -i key | gunzip', cipher).equals(plain)).toBe(true);
    await expect(decrypt(cipher, { maxBytes: 102_400 })).rejects.toEqual(
      withCode('too-large', /100 KiB/),
    );
    for (const gz of [gzipSync(plain), run('age -d -i key', cipher)]) {
      expect(await decrypt(await encrypt(gz))).toEqual(gz);
      expect(await decrypt(await encrypt(gz, { compress: true }))).toEqual(gz);
    }
  },
);

test('a wrong key, damage, a plain file and a failed read each have their own code', async () => {
  const cipher = await encrypt(randomBytes(200_000), { compress: true });
  const stranger = [(await generateIdentity()).identity];
  await expect(decrypt(cipher, { identities: stranger })).rejects.toEqual(withCode('no-key'));
  await expect(decrypt(cipher.with(150_000, ~cipher[150_000]))).rejects.toEqual(
    withCode('damaged'),
  );
  for (const plain of ['', 'Hello', randomBytes(3e6)]) {
    await expect(decrypt(plain)).rejects.toEqual(withCode('wrong-format'));
  }
  const breaking = (bytes) =>
    new ReadableStream({
      start: (out) => out.enqueue(bytes),
      pull: (out) => out.error(new Error('gone')),
    });
  await expect(decrypt(breaking(cipher.subarray(0, 99_000)))).rejects.toEqual(
    withCode('unreadable', /gone/),
  );
  await expect(encrypt(breaking(cipher), { compress: true })).rejects.toEqual(
    withCode('unreadable'),
  );
  await expect(encrypt('x', { recipients: identities })).rejects.toThrow(/^Recipient 1 is not/);
});

test('a passphrase opens a file in either Unicode form, and says when it is wrong', async () => {
  const cipher = await encrypt('hi', { recipients: [], passphrase: 'pingüin' });
  await expect(decrypt(cipher)).rejects.toEqual(withCode('password-required'));
  await expect(decrypt(cipher, { passphrase: 'other' })).rejects.toEqual(
    withCode('wrong-password'),
  );
  expect(`${await decrypt(cipher, { passphrase: 'pingu\u0308in' })}`).toBe('hi');
}, 90_000);

test.each([
  [{ include: ['*.COM'] }, ['a/login.com', 'a/old/x.com']],
  [{ include: ['*.com'], exclude: ['old'] }, ['a/login.com']],
  [{ include: ['a/*.t?t', '(1)*'] }, ['a/b.txt', '(1)+.md']],
  [{ include: ['a/**.com'], before: new Date(1) }, ['a/login.com']],
  [{ since: new Date(2) }, ['a/b.txt', '(1)+.md']],
])('the selection %j takes %j', (selection, paths) => {
  const entries = ['a/login.com', 'a/old/x.com', 'a/b.txt', '(1)+.md'].map((path, i) => ({
    path,
    modified: new Date(i),
  }));
  expect(selectFiles(entries, selection).map(({ path }) => path)).toEqual(paths);
});
