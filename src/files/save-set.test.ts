import { randomBytes } from 'node:crypto';
import { statSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { hasNoAge, workbench } from '../../test-support/programs.ts';
import { bytesOf } from '../../test-support/streams.ts';
import { withCode } from '../../test-support/vaults.ts';
import { createSaveSet, encryptFile, generateIdentity, listSaveSet, readSaveSet } from './index.ts';

const { run, write, read, path } = workbench();
const modified = new Date('2001-02-03T04:05:06Z');
const FILES = {
  'set/empty': Buffer.alloc(0),
  'set/日本語 שלום 🐧.txt': Buffer.from('words'),
  [`set/${'long-ü/'.repeat(40)}${'n'.repeat(200)}`]: randomBytes(3_000_000),
  'set/last': randomBytes(513),
};

let recipients, identities;
beforeAll(async () => {
  const { recipient, identity } = await generateIdentity();
  [recipients, identities] = [[recipient], [identity]];
  write('key', identity);
});

function create(options) {
  const files = Object.entries(FILES).map(([path, bytes]) => ({
    path,
    content: new Blob([bytes]),
    modified,
  }));
  return bytesOf(
    createSaveSet([...files, { path: 'set/nothing', modified }], { recipients, ...options }),
  );
}

test.skipIf(hasNoAge).each([
  [true, 'z', 'gnu'],
  [false, '', 'pax'],
])('a set with compression %s goes to age and tar, and back', async (compress, z, format) => {
  const cipher = await create({ compress });
  expect(cipher.includes('empty')).toBe(false);
  run(`rm -rf set; age -d -i key | tar x${z}`, cipher);
  for (const [name, bytes] of Object.entries(FILES)) {
    expect(read(name).equals(bytes)).toBe(true);
    expect(statSync(path(name)).mtime).toEqual(modified);
  }

  const theirs = run(`tar c${z} --format=${format} ./set | age -r ${recipients[0]}`);
  const found = {};
  for await (const entry of readSaveSet(theirs, { identities })) {
    if (entry.type === 'file')
      found[entry.path] =
        (await bytesOf(entry.content)).equals(FILES[entry.path]) && entry.modified;
  }
  expect(found).toEqual(Object.fromEntries(Object.keys(FILES).map((name) => [name, modified])));
  expect(await listSaveSet(theirs, { identities })).toContainEqual({
    path: 'set/nothing',
    type: 'folder',
    size: 0,
    modified,
  });
});

test('entries that are passed over, or read in part, do not hold up the rest', async () => {
  let last;
  for await (const { path, content } of readSaveSet(await create(), { identities })) {
    if (path === 'set/last') last = await bytesOf(content);
    else await content?.getReader().read();
  }
  expect(last).toEqual(FILES['set/last']);
});

test.skipIf(hasNoAge)(
  'links, and entries that would leave the folder, are refused by name',
  async () => {
    run('mkdir -p bad; cd bad; echo x > ok; ln -s /etc soft; ln ok hard; mkfifo pipe; touch 1 2 3');
    const names = `--transform 's,^1$,a/../../up,;s,^2$,/root-file,;s,^3$,..\\\\win,'`;
    const cipher = run(`tar cP -C bad ${names} ok soft hard pipe 1 2 3 | age -r ${recipients[0]}`);
    const seen = [];
    for await (const { path, reason, content } of readSaveSet(cipher, { identities }))
      seen.push([path, content ? 'content' : reason]);
    expect(seen).toEqual([
      ['ok', 'content'],
      ['soft', 'It is a link.'],
      ['hard', 'It is a link.'],
      ['pipe', 'It is not a file.'],
      ...['a/../../up', '/root-file', '..\\win'].map((name) => [
        name,
        'It would leave the folder.',
      ]),
    ]);
    await expect(createSaveSet([{ path: '../x' }], { recipients })).rejects.toThrow('../x');
  },
);

test.skipIf(hasNoAge)('expansion is bounded, by a limit that can be raised', async () => {
  const cipher = run(`head -c 9M /dev/zero > zeros; tar cz zeros | age -r ${recipients[0]}`);
  const list = (mebibytes) => listSaveSet(cipher, { identities, maxBytes: mebibytes * 2 ** 20 });
  await expect(list(8)).rejects.toEqual(withCode('too-large', /8 MiB/));
  expect(await list(10)).toHaveLength(1);
});

test.skipIf(hasNoAge)('a cut set, and a file that is no set, are told apart', async () => {
  const list = (cipher) => listSaveSet(cipher, { identities });
  await expect(list((await create()).subarray(0, -1))).rejects.toEqual(withCode('damaged'));
  const cutInside = run('age -d -i key', await create()).subarray(0, 99_999);
  await expect(list(await encryptFile(cutInside, { recipients }))).rejects.toEqual(
    withCode('damaged'),
  );
  await expect(list(await encryptFile('Hello', { recipients }))).rejects.toEqual(
    withCode('wrong-format'),
  );
});
