import { beforeAll, expect, test } from 'vitest';
import { workbench } from '../../test-support/programs.ts';
import { bytesOf } from '../../test-support/streams.ts';
import { withCode } from '../../test-support/vaults.ts';
import { encryptFile, generateIdentity, readSaveSet } from './index.ts';

const { run } = workbench();

let key;
beforeAll(async () => {
  key = await generateIdentity();
  run('echo last > last');
});

/** Each entry's path, with its text or the reason that it is refused. */
async function contents(tar) {
  const cipher = await encryptFile(tar, { recipients: [key.recipient] });
  const seen = [];
  for await (const entry of readSaveSet(cipher, { identities: [key.identity] }))
    seen.push([entry.path, entry.content ? `${await bytesOf(entry.content)}` : entry.reason]);
  return seen;
}

function withFlag(tar, flag) {
  tar.write(flag, 156);
  tar.fill(' ', 148, 156);
  const sum = tar.subarray(0, 512).reduce((total, byte) => total + byte);
  tar.write(`${sum.toString(8).padStart(6, '0')}\0`, 148);
  return tar;
}

test.each([
  '--format=gnu',
  '--format=oldgnu',
  '--format=pax --sparse-version=0.0',
  '--format=pax --sparse-version=0.1',
  '--format=pax --sparse-version=1.0',
])('sparse files of tar %s are refused by name, and the rest is read', async (format) => {
  run('rm -f one many; truncate -s 1M one; echo end >> one');
  run('for i in $(seq 40); do truncate -s +64K many; echo $i >> many; done');
  const sparse = expect.stringContaining('sparse');
  expect(await contents(run(`tar cS ${format} one many last`))).toEqual([
    ['one', sparse],
    ['many', sparse],
    ['last', 'last\n'],
  ]);
});

test.each(['M', 'V', 'N', 'Z'])('an entry of type %s does not pass as a file', async (flag) => {
  expect(await contents(withFlag(run('echo x > odd; tar c odd last'), flag))).toEqual([
    ['odd', 'It is not a file.'],
    ['last', 'last\n'],
  ]);
});

test.each([
  ['v7', ''],
  ['ustar', `${'d'.repeat(120)}/`],
  ['gnu', ''],
  ['gnu', 'n'.repeat(120)],
  ['pax', ''],
])('Latin-1 names stay apart in the %s format, case %#', async (format, start) => {
  const [acute, grave] = ['e9', 'e8'].map((byte) => `ü/${start}caf$'\\x${byte}'`);
  run(`mkdir -p $(dirname ${acute}); echo 1 > ${acute}; echo 2 > ${grave}`);
  expect(await contents(run(`tar c --format=${format} ${acute} ${grave}`))).toEqual([
    [`ü/${start}café`, '1\n'],
    [`ü/${start}cafè`, '2\n'],
  ]);
});

test('an incremental archive gives its folders and files', async () => {
  expect(await contents(run('mkdir inc; echo x > inc/a; tar c -g snapshot inc'))).toEqual([
    ['inc', undefined],
    ['inc/a', 'x\n'],
  ]);
});

test('a changed header, a missing end and data after the end are damage', async () => {
  const tar = run('echo x > first; tar c first last');
  const changed = Buffer.from(tar).fill('x', 1024, 1025);
  for (const bad of [changed, tar.subarray(0, 2048), Buffer.concat([tar, tar])])
    await expect(contents(bad)).rejects.toEqual(withCode('damaged'));
});
