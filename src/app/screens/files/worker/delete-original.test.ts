import { expect, test, vi } from 'vitest';
import { deleteOriginal } from './delete-original.ts';

test('an original whose name the browser refuses is kept, with the reason', async () => {
  const parent = {
    getFileHandle: () => Promise.reject(new TypeError('Name is not allowed.')),
    removeEntry: vi.fn(),
  };
  const file = { path: 'odd/Bank.url', content: new File([], 'Bank.url'), parent };
  await expect(deleteOriginal(file, [], {})).rejects.toThrow('cannot delete a file of that name');
  expect(parent.removeEntry).not.toHaveBeenCalled();
});
