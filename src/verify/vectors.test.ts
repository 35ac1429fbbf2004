import { expect, test } from 'vitest';
import vectors from '../../examples/python/vectors.json' with { type: 'json' };
import { verifyReceipt } from './index.ts';

test.each(vectors.cases)(
  'the published vector "$name" gives $result',
  async ({ receipt, result, ...expected }) => {
    expect(
      await verifyReceipt(receipt, expected).then(
        () => 'valid',
        ({ code }) => code,
      ),
    ).toBe(result);
  },
);
