import { expect, test } from 'vitest';
import { quickPasswords, SET_UP, unlocked, withCode } from '../../../test-support/vaults.ts';
import { readBackupFile } from './backup-file.ts';
import { makeBackup } from './make-backup.ts';

const { password } = SET_UP;

test('a large file that is no backup is refused by its start', async () => {
  let mebibytes = 0;
  const file = new ReadableStream({
    pull: (controller) =>
      ++mebibytes > 200 ? controller.close() : controller.enqueue(new Uint8Array(2 ** 20)),
  });
  await expect(readBackupFile(file, password)).rejects.toEqual(withCode('wrong-format'));
  expect(mebibytes).toBeLessThan(5);
});

test('a backup opens in any encoding, with long text around it', async () => {
  quickPasswords();
  const { file } = await makeBackup((await unlocked()).vault, password);
  const text = `\ufeff${'Grüße\n'.repeat(50_000)}${file}${'Tschüß\n'.repeat(200_000)}`;
  const wide = () => Buffer.from(text, 'utf16le');
  for (const data of [text, new Blob([text]), wide(), new Blob([wide().swap16()]).stream()])
    expect(await readBackupFile(data, password)).toHaveProperty('records');
});
