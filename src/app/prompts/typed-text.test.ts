import { expect, test } from 'vitest';
import { typedParts } from './typed-text.ts';

test('a field that was not touched gives nothing to check', () => {
  expect(typedParts('a guess at it', 'a guess at it')).toEqual([]);
});

test.each([
  ['', ' penguin 1 '],
  ['Code: ', 'Code: penguin 1'],
  ['[]', '[penguin 1]'],
  ['p', 'penguin 1'],
  ['p', 'ppenguin 1'],
  ['p', 'penguin 1p'],
])('with the prefill %j, the password is found in %j', (prefill, value) => {
  expect(typedParts(prefill, value)).toContain('penguin 1');
});
