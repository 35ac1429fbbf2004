import { calculateJwkThumbprint } from 'jose';
import { expect, test } from 'vitest';
import { makeReceipt, newSigner, ORIGIN } from '../../test-support/make-receipt.ts';
import { withCode } from '../../test-support/vaults.ts';
import { createRequest, thumbprintOf, verifyReceipt } from './index.ts';

const content = { type: 'document', title: 'Terms', html: 'Words' };
const [old, next, other] = [newSigner(), newSigner(), newSigner()];
const request = createRequest(content);
const verify = (key, claims, asked = request) =>
  verifyReceipt(makeReceipt(old, asked, { claims }), { request: asked, origin: ORIGIN, key });

test('a request lists up to 20 thumbprints, and nothing else in their place', async () => {
  const print = await thumbprintOf(old.jwk);
  expect(print).toBe(await calculateJwkThumbprint(old.jwk));
  const listing = (keys) => () => createRequest({ ...content, keys });
  expect(listing(Array(20).fill(print))().keys).toHaveLength(20);
  expect(listing(Array(21).fill(print))).toThrow('keys is over the limit of 20');
  for (const wrong of [old.jwk, `${print}=`, ''])
    expect(listing([print, wrong])).toThrow(/keys\[1\].*thumbprint/);
});

test('any key of a list may sign, and an empty or odd list accepts none', async () => {
  expect((await verify([other.jwk, old.jwk])).key).toEqual(old.jwk);
  await expect(verify([other.jwk, next.jwk])).rejects.toEqual(withCode('key-mismatch'));
  for (const key of [[], ['first-use'], [old.jwk, null], [[old.jwk]]])
    await expect(verify(key)).rejects.toEqual(withCode('key-required'));
});

test('next_key comes back as a bare public key, and only where there is one', async () => {
  expect((await verify(old.jwk, { next_key: { ...next.jwk, d: 'x' } })).nextKey).toEqual(next.jwk);
  expect(await verify(old.jwk)).not.toHaveProperty('nextKey');
  await expect(verify(old.jwk, { next_key: 'a key' })).rejects.toEqual(
    withCode('malformed-receipt', /next_key/),
  );
});

test('next_key lets no stranger in, and a certified receipt enrols nothing', async () => {
  const claims = { next_key: next.jwk };
  await expect(verify(next.jwk, claims)).rejects.toEqual(withCode('key-mismatch'));
  const certified = createRequest({ ...content, signer: { certified: true } });
  expect(await verify(async () => ({}), claims, certified)).not.toHaveProperty('nextKey');
});
