import { execSync, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdirSync, rmSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expectAccessible } from './support/axe.ts';
import { download, dropFile, scratchFile } from './support/files.ts';
import { pickFolderNext, readTree, writeTree } from './support/folders.ts';
import {
  answer,
  button,
  chooseFiles,
  field,
  openUnlocked,
  PASSWORD,
  pickMenu,
  tab,
} from './support/person.ts';
import { expect, test } from './support/test.ts';

test.use({ returning: true, viewport: { width: 360, height: 700 } });

const random = (size) => randomBytes(size).toString('base64');
const TREE = {
  'docs/a.txt': random(65_537),
  'docs/empty': '',
  'docs/日本語 🐧/b.pdf': random(300_000),
  'docs/nothing': null,
};

const shown = (locator) => locator.filter({ visible: true });
const results = (page) => page.getByRole('region', { name: 'Results' });
const more = (page, title = 'More options') => shown(page.getByText(title)).click();
const choose = (page, name, label) => page.getByRole('combobox', { name }).selectOption({ label });
const tick = (page, name) => page.getByRole('checkbox', { name });

/** Writes base64 by path into a folder on the disk, and returns that folder. */
function realFolder(name, tree) {
  const root = test.info().outputPath(name);
  rmSync(root, { recursive: true, force: true });
  for (const [path, content] of Object.entries(tree)) {
    mkdirSync(dirname(`${root}/${path}`), { recursive: true });
    if (content !== null) writeFileSync(`${root}/${path}`, content, 'base64');
  }
  return root;
}

function modifiedAt(page, path) {
  return page.evaluate(async (names) => {
    let folder = await navigator.storage.getDirectory();
    for (const name of names.slice(0, -1)) folder = await folder.getDirectoryHandle(name);
    return (await (await folder.getFileHandle(names.at(-1))).getFile()).lastModified;
  }, path.split('/'));
}

/** The picker lists a copy on the disk, and access is given to the private folder. */
async function pickFolder(page, name) {
  const tree = await readTree(page, name);
  const root = realFolder(name, tree);
  for (const path of Object.keys(tree).filter((each) => tree[each] !== null)) {
    const time = new Date(await modifiedAt(page, `${name}/${path}`));
    utimesSync(`${root}/${path}`, time, time);
  }
  await chooseFiles(page, 'Choose a folder…', root);
  await pickFolderNext(page, name);
  await button(page, 'Give access to the folder…').click();
  await expect(button(page, 'Give access to the folder…')).toBeHidden();
}

async function dropFolder(page, path) {
  const target = shown(page.locator('.tg-drop'));
  await target.scrollIntoViewIfNeeded();
  const { x, y } = await target.boundingBox();
  const devtools = await page.context().newCDPSession(page);
  const data = { items: [], files: [path], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await devtools.send('Input.dispatchDragEvent', { type, x: x + 20, y: y + 20, data });
}

async function runInto(page, folder, name) {
  await choose(page, 'Save to', 'A folder that I choose');
  await pickFolderNext(page, folder);
  await page.getByRole('button', { name }).click();
}

const KEYLESS = '@keyless';

test.beforeEach(async ({ page, tinguin }, { tags }) => {
  if (tags.includes(KEYLESS)) return;
  await openUnlocked(page, tinguin, 'Files');
  await button(page, 'Make a key…').click();
  await answer(page, { Name: 'Mine' }, 'Make key');
  await expect(tick(page, 'Mine (yours)')).toBeChecked();
});

test('on a phone, the reason for a failure scrolls into view', async ({ page }) => {
  const plain = scratchFile('plain.txt', 'Not encrypted');
  await chooseFiles(page, 'Choose files…', plain);
  await tick(page, 'Mine (yours)').uncheck();
  await button(page, 'Encrypt files').click();
  await expect(page.getByRole('alert')).toBeInViewport({ ratio: 1 });
  await button(page, 'Decrypt').click();
  await chooseFiles(page, 'Choose files…', plain);
  await button(page, 'Decrypt files').click();
  await expect(results(page).locator('.tg-problem')).toBeInViewport({ ratio: 1 });
});

test('a folder is encrypted and restored byte for byte, as a set and file by file', async ({
  page,
}) => {
  await writeTree(page, TREE);
  await button(page, 'New set').click();
  await pickFolder(page, 'docs');
  const set = await download(page, 'Make the set');
  expect(set.name).toBe('save-set.tar.gz.age');
  await button(page, 'Open set').click();
  await chooseFiles(page, 'Choose a file…', set.path);
  await runInto(page, 'all', 'Restore 3 files');
  await expect(results(page)).toContainText('3 files done');
  expect(await readTree(page, 'all')).toEqual(TREE);
  await expectAccessible(page, 'a restored set');
  await page.getByRole('textbox', { name: 'Only' }).fill('*.txt');
  await runInto(page, 'all', 'Restore 1 file');
  await expect(results(page)).toContainText('docs/a (2).txt');

  await button(page, 'Encrypt').click();
  await pickFolder(page, 'docs');
  await more(page);
  await tick(page, 'Compress').check();
  await expectAccessible(page, 'encrypting');
  await button(page, 'Encrypt files').click();
  await expect(results(page)).toContainText('a.txt.gz.age');
  await button(page, 'Decrypt').click();
  await pickFolder(page, 'docs');
  await runInto(page, 'each', 'Decrypt files');
  await expect(results(page)).toContainText(/3 files done.*3 files not done.*not encrypted/);
  expect({ ...(await readTree(page, 'each')), 'docs/nothing': null }).toEqual(TREE);
});

test('originals go only when the key is in a backup, and only those confirmed', async ({
  page,
}) => {
  await writeTree(
    page,
    Object.fromEntries(['a', 'b', 'c', 'd', 'e.tmp'].map((name) => [`docs/${name}`, random(9)])),
  );
  await pickFolder(page, 'docs');
  await more(page);
  await expect(tick(page, 'Delete the originals')).toBeDisabled();
  await pickMenu(page, 'Vault', 'Settings');
  await button(page, 'Back up…').click();
  await answer(page, { Password: PASSWORD }, 'Save backup');
  await button(page, 'It is saved').click();
  await tab(page, 'Files').click();
  await tick(page, 'Delete the originals').check();
  await more(page, 'Choose among them');
  await page.getByRole('textbox', { name: 'Except' }).fill('*.tmp');
  await tick(page, 'Confirm each file').check();
  await button(page, 'Encrypt and delete').click();
  for (const [name, reply] of [
    ['a', 'Yes'],
    ['b', 'No'],
    ['c', 'All'],
  ]) {
    await page.getByText(`Encrypt docs/${name}?`).waitFor();
    await button(page, reply).click();
  }
  await expect(results(page)).toContainText('3 files done');
  expect(Object.keys(await readTree(page, 'docs')).sort()).toEqual([
    'a.age',
    'b',
    'c.age',
    'd.age',
    'e.tmp',
  ]);
});

test('Cancel, and a file that is cut short, leave nothing behind', async ({ page }) => {
  const large = scratchFile('large', '');
  truncateSync(large, 2 ** 35);
  await chooseFiles(page, 'Choose files…', large);
  await choose(page, 'Save to', 'Downloads');
  await button(page, 'Encrypt files').click();
  await expect(page.getByRole('alert')).toContainText('512 MiB');
  await runInto(page, 'out', 'Encrypt files');
  await page.getByRole('dialog', { name: 'Encrypting' }).getByText('large').waitFor();
  await button(page, 'Cancel').click();
  await expect(results(page)).toContainText('Cancelled');

  await chooseFiles(page, 'Choose files…', scratchFile('small', randomBytes(900_000)));
  await choose(page, 'Save to', 'Downloads');
  const { bytes } = await download(page, 'Encrypt files');
  await button(page, 'Decrypt').click();
  await chooseFiles(page, 'Choose files…', scratchFile('cut.age', bytes.subarray(0, -1)));
  await runInto(page, 'out', 'Decrypt files');
  await expect(results(page)).toContainText(/^1 file not done.*damaged or cut short/);
  expect(await readTree(page, 'out')).toEqual({});
});

test('with no folder access, age and tar open what is saved, and a passphrase is asked for', async ({
  page,
}) => {
  test.skip(spawnSync('age', ['--version']).status !== 0);
  await page.evaluate(() => (window.showDirectoryPicker = undefined));
  await button(page, 'File keys').click();
  await button(page, 'Export…').click();
  await tick(page, 'Save it unencrypted').check();
  await field(page, 'Password').fill(PASSWORD);
  const key = await download(page, 'Export');
  await expectAccessible(page, 'file keys');

  await button(page, 'New set').click();
  await chooseFiles(page, 'Choose a folder…', dirname(scratchFile('note.txt', 'Hello')));
  const set = await download(page, 'Make the set');
  expect(`${execSync(`age -d -i ${key.path} ${set.path} | tar xzO`)}`).toBe('Hello');

  await button(page, 'Encrypt').click();
  await dropFile(page, shown(page.getByText('Drop files or folders')), 'R&D.txt', 'Secret');
  await choose(page, 'Encrypt with', 'A passphrase, for this one use');
  await button(page, 'Encrypt files').click();
  await field(page, 'Passphrase').fill('only this once');
  await field(page, 'Repeat passphrase').fill('only this once');
  const cipher = await download(page, 'Use it');
  await button(page, 'Decrypt').click();
  await dropFile(page, shown(page.getByText('Drop files or folders')), cipher.name, cipher.bytes);
  await button(page, 'Decrypt files').click();
  await field(page, 'Passphrase').fill('only this once');
  expect(await download(page, 'Open')).toMatchObject({
    name: 'R&D.txt',
    bytes: Buffer.from('Secret'),
  });
});

const ODD_NAMES = [
  'plain.txt',
  'Meeting 10:30.txt',
  'Why?.txt',
  'Acme Inc./invoice.pdf',
  'Bank.url',
  'aux.c',
  'notes.txt~',
  'می\u200cخواهم.txt',
  '👩\u200d💻.txt',
  ' lead.txt',
];
const oddFolder = () =>
  realFolder('odd', Object.fromEntries(ODD_NAMES.map((name) => [name, random(9)])));

for (const [how, pick] of Object.entries({
  picked: (page, path) => chooseFiles(page, 'Choose a folder…', path),
  dropped: dropFolder,
})) {
  test(`a real folder that is ${how} is saved whole, whatever its names`, async ({ page }) => {
    const root = oddFolder();
    await button(page, 'New set').click();
    await pick(page, root);
    await expect(shown(page.getByText(/^10 files, /))).toBeVisible();
    const set = await download(page, 'Make the set');
    await button(page, 'Open set').click();
    await chooseFiles(page, 'Choose a file…', set.path);
    await page.getByRole('button', { name: 'Restore 10 files' }).click();
    const tar = await download(page, 'Save all, as one .tar');
    const out = realFolder('out', { nothing: null });
    execSync(`tar xf '${tar.path}' -C '${out}' && diff -r '${root}' '${out}/odd'`);
  });
}

test('a file that cannot be written beside its original is named', async ({ page }) => {
  await page.evaluate(() => (FileSystemHandle.prototype.requestPermission = async () => 'granted'));
  const tree = { 'Why?.txt': random(9), 'Acme Inc./invoice.pdf': random(9) };
  await dropFolder(page, realFolder('odd', tree));
  await expect(shown(page.getByText(/^2 files, /))).toBeVisible();
  await choose(page, 'Save to', 'Beside the originals');
  await button(page, 'Encrypt files').click();
  await expect(results(page)).toContainText(
    /^2 files not done.*invoice.pdf.*no access.*Downloads.*Why\?.txt.*of that name.*Downloads/,
  );
});

test('access to another folder of the same name is refused', async ({ page }) => {
  await chooseFiles(page, 'Choose a folder…', oddFolder());
  await pickFolderNext(page, 'odd');
  await button(page, 'Give access to the folder…').click();
  await expect(page.getByRole('alert')).toContainText('not the folder that you chose');
});

test('locking drops the results and the names of the keys', async ({ page }) => {
  await chooseFiles(page, 'Choose files…', scratchFile('note.txt', 'Hello'));
  const cipher = await download(page, 'Encrypt files');
  await pickMenu(page, 'Vault', 'Lock now');
  await expect(results(page)).toBeHidden();
  await expect(page.getByText('Mine')).toHaveCount(0);
  await button(page, 'Decrypt').click();
  await chooseFiles(page, 'Choose files…', cipher.path);
  await button(page, 'Decrypt files').click();
  await expect(results(page)).toContainText('Unlock the vault');
});

for (const returning of [false, true]) {
  test.describe(returning ? 'with a locked vault' : 'with no vault', { tag: KEYLESS }, () => {
    test.use({ returning });

    test('a passphrase encrypts and decrypts a file', async ({ page, tinguin }) => {
      await page.goto(tinguin);
      await pickMenu(page, 'Vault', 'Files');
      await chooseFiles(page, 'Choose files…', scratchFile('note.txt', 'Hello'));
      await expectAccessible(page, 'files without keys');
      await button(page, 'Encrypt files').click();
      await field(page, 'Passphrase').fill('only this once');
      await field(page, 'Repeat passphrase').fill('only this once');
      const cipher = await download(page, 'Use it');
      await button(page, 'Decrypt').click();
      await chooseFiles(page, 'Choose files…', cipher.path);
      await button(page, 'Decrypt files').click();
      await field(page, 'Passphrase').fill('only this once');
      expect(`${(await download(page, 'Open')).bytes}`).toBe('Hello');
    });
  });
}
