import { copyFileSync } from 'node:fs';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { newDatabase } from '../../test-support/databases.ts';
import { makeReceipt, newSigner } from '../../test-support/make-receipt.ts';
import {
  codeOf,
  newPerson,
  newShop,
  origin,
  PAYMENT,
  tinguinUrl,
} from '../../test-support/shop.ts';
import { FORGERIES } from '../testing/forgeries.ts';
import { verifyReceipt } from '../verify/index.ts';
import { createConfirmations } from './index.ts';

afterEach(() => vi.useRealTimers());
const later = (seconds) => vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + seconds * 1000 });

/** An ECDSA signature stays valid when s becomes n − s. */
function rewriteSignature(receipt) {
  const [, signed, encoded] = /^(.*)\.(.*)$/.exec(receipt);
  const hex = Buffer.from(encoded, 'base64url').toString('hex');
  const s =
    0xffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632551n -
    BigInt(`0x${hex.slice(64)}`);
  return `${signed}.${Buffer.from(hex.slice(0, 64) + s.toString(16).padStart(64, '0'), 'hex').toString('base64url')}`;
}

describe('a request', () => {
  test('is accepted once, in whatever copy, and is kept as evidence', async () => {
    const shop = await newShop();
    const { id, request } = await shop.ask('ada', PAYMENT);
    expect(await shop.get(id)).toEqual({ id, state: 'open', account: 'ada', request });
    const receipt = makeReceipt(newSigner(), request);
    expect(await shop.accept('ada', receipt)).toMatchObject({
      id,
      request,
      claims: { payment: { amount: PAYMENT.amount } },
    });
    await verifyReceipt(rewriteSignature(receipt), { request, origin, key: 'first-use' });

    later(400 * 86_400);
    for (const copy of [receipt, rewriteSignature(receipt)])
      await expect(shop.accept('ada', copy)).rejects.toMatchObject({
        code: 'already-accepted',
        id,
      });
    expect(await shop.cancel(id)).toBe(false);
    const kept = await shop.get(id);
    expect(kept).toMatchObject({ state: 'accepted', receipt });
    await verifyReceipt(kept.receipt, {
      request: kept.request,
      origin,
      key: kept.key,
      at: kept.acceptedAt,
    });
  });

  test.each(Object.keys(FORGERIES).filter((fault) => fault !== 'no-certificate'))(
    'stays open after a receipt that is refused with %s',
    async (fault) => {
      const [shop, person] = [await newShop(), await newPerson()];
      await shop.pay(person);
      const { request } = await shop.ask('ada', PAYMENT);
      expect(await codeOf(shop.accept('ada', await person.forge(request, { origin, fault })))).toBe(
        fault,
      );
      expect(await codeOf(shop.accept('ada', await person.approve(request, { origin })))).toBe(
        'ok',
      );
    },
  );

  test("is not answered under another account's name", async () => {
    const [shop, person] = [await newShop(), await newPerson()];
    const { id, request } = await shop.ask('ada', PAYMENT);
    expect(await codeOf(shop.accept('bob', await person.approve(request, { origin })))).toBe(
      'challenge-mismatch',
    );
    expect([(await shop.get(id)).state, await shop.listKeys('bob')]).toEqual(['open', []]);
  });

  test('that is cancelled or expired takes no receipt, and is cleared away after 30 days', async () => {
    const [shop, person] = [await newShop(), await newPerson()];
    const asked = {
      cancelled: await shop.ask('ada', PAYMENT, { expiresIn: 60 }),
      expired: await shop.ask('ada', PAYMENT, { expiresIn: 60 }),
    };
    expect(await shop.cancel(asked.cancelled.id)).toBe(true);
    later(30 * 86_400);
    for (const [state, { id, request }] of Object.entries(asked)) {
      await expect(
        shop.accept('ada', await person.approve(request, { origin })),
      ).rejects.toMatchObject({ code: state, id });
      expect((await shop.get(id)).state).toBe(state);
    }
    later(3600);
    for (const { id } of Object.values(asked)) expect(await shop.get(id)).toBeUndefined();
  });

  test('is one of at most 100 that an account has open', async () => {
    const shop = await newShop();
    const asked = await Promise.all(Array.from({ length: 100 }, () => shop.ask('ada', PAYMENT)));
    await expect(shop.ask('ada', PAYMENT)).rejects.toMatchObject({
      code: 'busy',
      message: expect.stringContaining('100'),
    });
    await shop.ask('bob', PAYMENT);
    await shop.cancel(asked[0].id);
    await shop.ask('ada', PAYMENT);
    later(901);
    await shop.ask('ada', PAYMENT);
  });

  test('with a certified signer is decided by checkSigner, and enrols nothing', async () => {
    const content = { ...PAYMENT, signer: { certified: true } };
    expect(await codeOf((await newShop()).ask('ada', content))).toBe('invalid-argument');
    const subject = { userDN: 'CN=Ada', caDN: 'CN=CA', serialNo: '01' };
    const checkSigner = vi
      .fn()
      .mockRejectedValueOnce({ code: 'revoked' })
      .mockResolvedValue(subject);
    const [shop, person] = [await newShop({ checkSigner }), await newPerson()];
    await shop.pay(person);
    const { id, request } = await shop.ask('ada', content);
    expect(request).not.toHaveProperty('keys');
    const receipt = makeReceipt(newSigner(), request);
    expect(await codeOf(shop.accept('ada', receipt))).toBe('revoked');
    expect(await shop.accept('ada', receipt)).toMatchObject({ subject });
    expect(await shop.get(id)).toMatchObject({ subject });
    expect(await shop.thumbprints()).toEqual([await person.thumbprintFor(origin)]);
  });
});

describe("an account's keys", () => {
  test('the first enrols, is listed in later requests, and is the same on another device', async () => {
    const [shop, person] = [await newShop(), await newPerson()];
    expect(await shop.pay(person)).toBe('ok');
    expect((await shop.ask('ada', PAYMENT)).request.keys).toEqual([
      await person.thumbprintFor(origin),
    ]);
    expect(await shop.pay(person.onAnotherDevice())).toBe('ok');
    expect(await shop.pay(person.onAnotherDevice({ hasPasskey: false }))).toBe('key-mismatch');
  });

  test('next_key is followed, and the old key goes once the new one has signed', async () => {
    const [shop, person] = [await newShop(), await newPerson()];
    const old = person.onAnotherDevice();
    await shop.pay(person);
    person.addPasskey();
    await shop.pay(person);
    expect(await shop.thumbprints()).toEqual([
      await old.thumbprintFor(origin),
      await person.thumbprintFor(origin),
    ]);
    expect(await shop.pay(old)).toBe('ok');
    await shop.pay(person);
    expect(await shop.thumbprints()).toEqual([await person.thumbprintFor(origin)]);
    expect(await shop.pay(old)).toBe('key-mismatch');
  });

  test('a successor that a thief named goes when the owner names another', async () => {
    const [shop, person] = [await newShop(), await newPerson()];
    await shop.pay(person);
    const thief = person.onAnotherDevice();
    for (const each of [thief, person]) each.addPasskey();
    for (const each of [thief, person, person]) await shop.pay(each);
    expect(await shop.pay(thief)).toBe('key-mismatch');
  });

  test('allowNewKey is good for one key, and for a short time', async () => {
    const shop = await newShop();
    const [first, second, third] = [await newPerson(), await newPerson(), await newPerson()];
    await shop.pay(first);
    await shop.allowNewKey('ada');
    expect([await shop.pay(first), await shop.pay(second), await shop.pay(third)]).toEqual([
      'ok',
      'ok',
      'key-mismatch',
    ]);
    await shop.allowNewKey('ada');
    later(601);
    expect(await shop.pay(third)).toBe('key-mismatch');
  });

  test('a removed key comes back neither by first use nor by next_key', async () => {
    const [shop, person] = [await newShop(), await newPerson()];
    await shop.pay(person);
    person.addPasskey();
    await shop.pay(person);
    const [old, next] = await shop.thumbprints();
    expect([await shop.removeKey('ada', next), await shop.removeKey('ada', next)]).toEqual([
      true,
      false,
    ]);
    expect([await shop.pay(person), await shop.thumbprints()]).toEqual(['ok', [old]]);
    await shop.removeKey('ada', old);
    expect([await shop.pay(person), await shop.pay(await newPerson())]).toEqual([
      'key-mismatch',
      'key-mismatch',
    ]);
  });
});

test.each([
  [/origin/, { origin: `${origin}/` }],
  [/origin/, { origin: 'http://shop.example' }],
  [/tinguinUrl/, { tinguinUrl: undefined }],
  [/origin of its own/, { tinguinUrl: `${origin}/tinguin` }],
  [/database/, { database: 'mysql://127.0.0.1/shop' }],
  [/database/, { database: {} }],
])('createConfirmations names the option at fault: %s', async (message, options) => {
  await expect(
    createConfirmations({ origin, tinguinUrl, database: ':memory:', ...options }),
  ).rejects.toThrow(message);
});

test('an account must be a string, and anything may be passed as a receipt or an id', async () => {
  const shop = await newShop();
  for (const account of [undefined, '', 7, 'a\0b', 'x'.repeat(256)])
    expect(await codeOf(shop.ask(account, PAYMENT))).toBe('invalid-argument');
  for (const receipt of [undefined, {}, '', 'a.b.c'])
    expect(await codeOf(shop.accept('ada', receipt))).toBe('malformed-receipt');
  for (const id of [undefined, "' or 1=1", '\0'])
    expect([await shop.get(id), await shop.cancel(id)]).toEqual([undefined, false]);
});

test('a database of version 1 opens whole', async () => {
  const database = await newDatabase('SQLite');
  copyFileSync(new URL('fixtures/confirmations-v1.sqlite', import.meta.url), database);
  const shop = await newShop({ database });
  const { id } = (await import('./fixtures/confirmations-v1.json')).default;
  const { receipt, request, acceptedAt } = await shop.get(id);
  const [{ key }, { hasSigned }] = await shop.listKeys('ada');
  await verifyReceipt(receipt, { request, origin, key, at: acceptedAt });
  expect(hasSigned).toBe(false);
  expect(await codeOf(shop.accept('ada', receipt))).toBe('already-accepted');
});
