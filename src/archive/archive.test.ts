import 'fake-indexeddb/auto';
import { describe, expect, test, vi } from 'vitest';
import { createIndexedDbArchive } from './indexeddb.ts';
import { createMemoryArchive } from './memory.ts';
import { transact } from './transact.ts';

const records = (object) => new Map(Object.entries(object));
const inIndexedDb = () => createIndexedDbArchive(crypto.randomUUID());

describe.each([
  ['in memory', createMemoryArchive],
  ['in IndexedDB', inIndexedDb],
])('an archive %s', (_, create) => {
  test('stores, lists by prefix and deletes', async () => {
    const archive = create();
    await archive.commit(records({ 'a/2': 'two', 'a/1': 'one', 'a/3': 'three', b: 'other' }));
    await archive.commit(records({ 'a/3': undefined }));
    expect(await archive.list('a/')).toEqual(Object.entries({ 'a/1': 'one', 'a/2': 'two' }));
    expect(await archive.get('a/3')).toBeUndefined();
  });

  test('writes nothing if a record is not as expected', async () => {
    const archive = create();
    await archive.commit(records({ a: 'first' }));
    expect(await archive.commit(records({ a: 'x', b: 'y' }), records({ a: undefined }))).toBe(
      false,
    );
    expect(await archive.list('')).toEqual([['a', 'first']]);
  });

  test('loses no update when transactions race', async () => {
    const archive = create();
    const count = () =>
      transact(archive, async ({ get, set }) =>
        set('n', String(Number((await get('n')) ?? 0) + 1)),
      );
    await Promise.all(Array.from({ length: 20 }, count));
    expect(await archive.get('n')).toBe('20');
  });
});

test('full storage is named, and half a commit is not kept', async () => {
  const archive = inIndexedDb();
  const { put } = IDBObjectStore.prototype;
  vi.spyOn(IDBObjectStore.prototype, 'put').mockImplementation(function (value, key) {
    if (key === 'b') throw new DOMException('', 'QuotaExceededError');
    return put.call(this, value, key);
  });
  await expect(archive.commit(records({ a: '1', b: '2' }))).rejects.toMatchObject({
    code: 'storage-full',
  });
  expect(await archive.list('')).toEqual([]);
});

test('forbidden storage is named, and tried again later', async () => {
  const archive = inIndexedDb();
  vi.spyOn(indexedDB, 'open').mockImplementationOnce(() => {
    throw new DOMException('', 'SecurityError');
  });
  await expect(archive.get('a')).rejects.toMatchObject({ code: 'storage-unavailable' });
  expect(await archive.list('')).toEqual([]);
});
