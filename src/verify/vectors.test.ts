import { describe, expect, test, vi } from 'vitest';
import vectors from '../../examples/python/vectors.json' with { type: 'json' };
import { makeReceipt, newSigner, ORIGIN } from '../../test-support/make-receipt.ts';

const [{ request, at }] = vectors.cases;
const signer = newSigner();
const own = (name, result, receipt) => ({
  name,
  result,
  receipt,
  request,
  at,
  origin: ORIGIN,
  key: 'first-use',
});
const CASES = [
  ...vectors.cases,
  own(
    'a key that is no point',
    'malformed-receipt',
    makeReceipt(signer, request, { header: { jwk: { ...signer.jwk, y: signer.jwk.x } } }),
  ),
  own(
    'a critical header',
    'malformed-receipt',
    makeReceipt(signer, request, { header: { crit: ['x'], x: 1 } }),
  ),
  own(
    'a signature of zeros',
    'bad-signature',
    makeReceipt(signer, request).replace(/[^.]*$/, 'A'.repeat(86)),
  ),
];

describe.each(['Node', 'WebCrypto'])('on %s', (runtime) => {
  test.each(CASES)('$name gives $result', async ({ receipt, result, ...expected }) => {
    if (runtime === 'WebCrypto')
      vi.doMock('../protocol/node-crypto.ts', () => ({ nodeCrypto: undefined }));
    vi.resetModules();
    const { verifyReceipt } = await import('./index.ts');
    expect(
      await verifyReceipt(receipt, expected).then(
        () => 'valid',
        ({ code }) => code,
      ),
    ).toBe(result);
  });
});
