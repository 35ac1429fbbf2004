import { beforeEach, expect, test } from 'vitest';
import { hasNoAge, workbench } from '../../test-support/programs.ts';
import { quickPasswords, unlocked, withCode } from '../../test-support/vaults.ts';
import { decryptFile, FileKeys, generateIdentity } from './index.ts';

const { run, write } = workbench();
const SSH = 'ssh-ed25519 AAAAC3NzaC1lZDI1NTE5AAAAIHsKLqeplhpW+uObz5dvMgjz1OxfM/XXUB+VHtZ6isGN ann';
const makeKeys = (length) => Promise.all(Array.from({ length }, () => generateIdentity()));

let keys, ann, bob;
beforeEach(async () => {
  quickPasswords();
  keys = new FileKeys(await unlocked());
  [ann, bob] = await makeKeys(2);
});

test.skipIf(hasNoAge)('comments are skipped, as by age -R', async () => {
  const file = `# age1of.the.team\n# ${SSH}\n\n${ann.recipient}\n# ${bob.recipient}\n`;
  write('team', file);
  const cipher = run('age -R team', 'hi');
  await decryptFile(cipher, { identities: [ann.identity] });
  await expect(decryptFile(cipher, { identities: [bob.identity] })).rejects.toEqual(
    withCode('no-key'),
  );
  expect(await keys.import('Team', file)).toEqual([ann.recipient]);
});

test('a comment may be indented, quoted or after a key', async () => {
  const left = bob.recipient;
  const file = `  # ${left}\r> #${left}\r\n${ann.recipient} # in place of ${left}`;
  expect(await keys.import('Team', file)).toEqual([ann.recipient]);
});

test('a key is found in a mail, and the other lines are reported', async () => {
  const mail = `Hello,\n\n> My key #2 is "${ann.recipient}".\nAnn`;
  let skipped;
  const onSkipped = (lines) => (skipped = lines);
  expect(await keys.import('Ann', mail, { onSkipped })).toEqual([ann.recipient]);
  expect(skipped).toEqual([1, 4]);
});

test('a key that cannot be used is refused by its line, and nothing is added', async () => {
  for (const [line, code] of [
    [SSH, 'unsupported'],
    [bob.recipient.slice(1), 'damaged'],
    [bob.recipient.slice(0, -1), 'damaged'],
    ['AGE-PLUGIN-YUBIKEY-1ABC', 'damaged'],
  ]) {
    await expect(keys.import('Team', `${ann.recipient}\n${line}`)).rejects.toEqual(
      withCode(code, /line 2 /i),
    );
  }
  expect((await keys.list()).keys).toEqual([]);
});

test('100 keys are imported, even with both halves, and 101 are not', async () => {
  const many = await makeKeys(101);
  await expect(keys.import('All', many.map((key) => key.recipient).join('\n'))).rejects.toEqual(
    withCode('too-large', /100 keys/),
  );
  const halves = many.slice(1).flatMap(Object.values).join('\n');
  expect(await keys.import('All', halves)).toHaveLength(100);
});
