import { expect, onTestFinished, test } from 'vitest';
import frozen from './fixtures/options-v1.json';
import { createTinguinManager } from './manager.ts';
import { DEFAULT_OPTIONS } from './option-values.ts';
import { setLanguage } from './set-language.ts';

function storageWith(text) {
  const storage = {
    text,
    getItem: () => storage.text,
    setItem: (_, next) => (storage.text = next),
  };
  return storage;
}

async function load(storage) {
  const manager = createTinguinManager();
  await manager.init({ storage });
  return manager.options;
}
const stateOf = async (storage) => (await load(storage)).store.getState();

test('stored options of version 1 open whole', async () => {
  expect((await stateOf(storageWith(JSON.stringify(frozen)))).values).toEqual(frozen.options);
});

test('without AutoSave, a change and a reset last only once saved', async () => {
  const storage = storageWith(JSON.stringify(frozen));
  const options = await load(storage);
  options.reset();
  options.set({ 'HTMLDoc.Color': '#000000' });
  expect((await stateOf(storage)).values).toEqual(frozen.options);
  expect(await options.save()).toBe(true);
  expect((await stateOf(storage)).values).toEqual({
    ...DEFAULT_OPTIONS,
    AutoSave: false,
    'HTMLDoc.Color': '#000000',
  });
});

test("two windows keep each other's changes", async () => {
  const storage = storageWith(null);
  const [one, two] = [await load(storage), await load(storage)];
  one.set({ 'RootView.Image': 'grid' });
  await one.save();
  two.set({ 'StatusWindow.Show': false });
  await two.save();
  expect((await stateOf(storage)).values).toMatchObject({
    'RootView.Image': 'grid',
    'StatusWindow.Show': false,
  });
});

test.each([
  '{"v":1,"opt',
  'null',
  '{"v":1,"options":{"RootView.Color":"red;position:fixed"}}',
  '{"v":1,"options":{"RootView.Image":"https://tracker.example/a.png"}}',
])('the damaged options %s give the defaults and a notice', async (text) => {
  expect(await stateOf(storageWith(text))).toMatchObject({
    values: DEFAULT_OPTIONS,
    notice: expect.stringContaining('damaged'),
  });
});

test("a newer release's options are not overwritten", async () => {
  const storage = storageWith('{"v":2}');
  const options = await load(storage);
  options.set({ 'RootView.Image': 'grid' });
  expect([await options.save(), storage.text]).toEqual([false, '{"v":2}']);
});

test("the reason for not saving is in the person's language", async () => {
  await setLanguage('de');
  onTestFinished(() => setLanguage('en'));
  const options = await load(storageWith('{"v":2}'));
  options.set({ 'RootView.Image': 'grid' });
  await options.save();
  expect(options.store.getState().notice).toContain('neueren');
});

test('a failure to save is reported', async () => {
  const options = await load({ getItem: () => null, setItem: () => Promise.reject('It is full.') });
  options.set({ 'RootView.Image': 'grid' });
  expect(await options.save()).toBe(false);
  expect(options.store.getState().notice).toBe('Your options were not saved. It is full.');
});
