import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { makeReceipt, newSigner, ORIGIN } from '../../test-support/make-receipt.ts';
import { findReceipt } from './find-receipt.ts';
import { createRequest, TinguinError, verifyReceipt } from './index.ts';

const content = {
  type: 'payment',
  payee: { name: 'Example Books' },
  amount: { value: '42.50', currency: 'EUR' },
};
const request = createRequest(content);
const signer = newSigner();
const receipt = makeReceipt(signer, request);
const expected = { request, origin: ORIGIN, key: signer.jwk };
const codeOf = (promise) => promise.then(() => 'accepted').catch(({ code }) => code);

describe('createRequest', () => {
  test('adds a version, a fresh challenge and an expiry 900 seconds ahead', () => {
    const before = Date.now();
    const made = createRequest(content);
    expect(made).toMatchObject({ ...content, v: 1, challenge: expect.stringMatching(/^.{43}$/) });
    expect(made.challenge).not.toBe(request.challenge);
    expect(Date.parse(made.expiresAt) - 900_000).toBeGreaterThanOrEqual(before);
    expect(Date.parse(made.expiresAt) - 900_000).toBeLessThanOrEqual(Date.now());
  });

  test('leaves out fields that are undefined, as JSON will', () => {
    expect(createRequest({ ...content, reference: undefined })).not.toHaveProperty('reference');
  });

  test.each([
    [/amount\.value/, { ...content, amount: { value: 42.5, currency: 'EUR' } }, {}],
    [/challenge is set by createRequest/, { ...content, challenge: request.challenge }, {}],
    [/expiresIn/, content, { expiresIn: 0 }],
    [/expiresIn/, content, { expiresIn: '900' }],
    [/type/, undefined, {}],
  ])('refuses with %s', (message, given, options) => {
    expect(() => createRequest(given, options)).toThrow(message);
  });
});

describe('verifyReceipt', () => {
  test('returns the key and the claims', async () => {
    const { key, claims } = await verifyReceipt(receipt, { ...expected, key: 'first-use' });
    expect(key).toEqual(signer.jwk);
    expect(claims.payment.amount).toEqual(content.amount);
    expect(await verifyReceipt(receipt, { ...expected, key })).toEqual({ key, claims });
  });

  test.each([
    ['amount-mismatch', { request: { ...request, amount: { value: '4.25', currency: 'EUR' } } }],
    ['payee-mismatch', { request: { ...request, payee: { name: 'Other' } } }],
    ['challenge-mismatch', { request: createRequest(content) }],
    ['request-mismatch', { request: { ...request, reference: 'Added' } }],
    ['request-mismatch', { request: { ...request, expiresAt: '2099-01-01T00:00:00Z' } }],
    ['origin-mismatch', { origin: 'https://other.example' }],
    ['issuer-mismatch', { issuer: 'https://other.example' }],
    ['accepted', { issuer: 'https://tinguin.example/' }],
    ['invalid-argument', { issuer: '' }],
    ['key-mismatch', { key: newSigner().jwk }],
    ['key-required', { key: undefined }],
    ['key-required', { key: null }],
    ['expired', { at: Date.now() + 901_000 }],
    ['invalid-argument', { origin: `${ORIGIN}/` }],
    ['invalid-argument', { at: 'soon' }],
    ['invalid-request', { request: undefined }],
  ])('gives %s for another expectation', async (code, changes) => {
    expect(await codeOf(verifyReceipt(receipt, { ...expected, ...changes }))).toBe(code);
  });

  test.each([
    ['wrong-algorithm', { header: { alg: 'none' } }],
    ['wrong-algorithm', { header: { alg: 'HS256' } }],
    ['wrong-type', { header: { typ: 'JWT' } }],
    ['bad-signature', { header: { jwk: newSigner().jwk } }],
    ['malformed-receipt', { header: { jwk: undefined } }],
    ['malformed-receipt', { header: { crit: ['x'], x: 1 } }],
    ['malformed-receipt', { claims: { sub: 'someone' } }],
    ['malformed-receipt', { claims: { shown: undefined } }],
    ['malformed-receipt', { claims: { v: 2 } }],
    ['request-mismatch', { claims: { payment: undefined } }],
    ['amount-mismatch', { claims: { shown: 'Payment to\nExample Books\n4.25 EUR\n42.50 EUR' } }],
    ['amount-mismatch', { claims: { shown: 'Payment to\nExample Books\n142.50 EUR' } }],
    ['payee-mismatch', { claims: { shown: 'Payment to\nExample Books Ltd\n42.50 EUR' } }],
    ['accepted', { claims: { shown: 'Zahlung an\nExample Books\n42.50 EUR\nHeute' } }],
    ['accepted', { claims: { via: 'pigeon', mood: 'calm' } }],
    ['accepted', { claims: { next_key: { kty: 'AKP', pub: 'x' } } }],
    ['accepted', { claims: { iat: 0 } }],
    ['accepted', { claims: { iat: 4e9 } }],
  ])('gives %s for a receipt with %j', async (code, changes) => {
    expect(await codeOf(verifyReceipt(makeReceipt(signer, request, changes), expected))).toBe(code);
  });

  test.each([undefined, [], ['AAAA']])(
    'refuses a certified request whose receipt has the x5c %j',
    async (x5c) => {
      const certified = createRequest({ ...content, signer: { certified: true } });
      const token = makeReceipt(signer, certified, { header: { x5c } });
      for (const key of ['first-use', signer.jwk]) {
        expect(await codeOf(verifyReceipt(token, { ...expected, request: certified, key }))).toBe(
          'no-certificate',
        );
      }
    },
  );

  test('checks an old receipt at the time when it came', async () => {
    const old = { ...request, expiresAt: '2020-01-01T00:15:00Z' };
    const check = (at) =>
      codeOf(verifyReceipt(makeReceipt(signer, old), { ...expected, request: old, at }));
    expect(await check(undefined)).toBe('expired');
    expect(await check(new Date('2020-01-01T00:05:00Z'))).toBe('accepted');
  });

  test('refuses a receipt that is cut or changed anywhere, with an error of its own', async () => {
    // The last character has bits that carry nothing.
    const place = fc.nat(receipt.length - 2);
    const property = fc.asyncProperty(place, fc.boolean(), async (at, cut) => {
      const other = receipt[at] === 'A' ? 'B' : 'A';
      const damaged = receipt.slice(0, at) + (cut ? '' : other + receipt.slice(at + 1));
      await expect(verifyReceipt(damaged, expected)).rejects.toBeInstanceOf(TinguinError);
    });
    await fc.assert(property, { seed: 3, numRuns: 300 });
  });

  test.each([undefined, 42, '', 'a.b.c'])('gives malformed-receipt for %j', async (token) => {
    expect(await codeOf(verifyReceipt(token, expected))).toBe('malformed-receipt');
  });
});

describe("a form's receipt", () => {
  const form = createRequest({
    type: 'form',
    title: 'Order',
    views: [
      { type: 'EditField', name: 'constructor', label: 'Builder', mustInput: true },
      { type: 'RadioGroup', name: 'size', label: 'Size', options: ['S', 'M'] },
      { type: 'CheckBox', name: 'agreed', label: 'I agree', mustInput: true },
      { type: 'PasswordField', name: 'pin', label: 'PIN' },
    ],
  });
  const answers = { constructor: 'Bob', size: null, agreed: true };
  const verifyWith = (answers) =>
    verifyReceipt(makeReceipt(signer, form, { claims: { answers } }), {
      ...expected,
      request: form,
    });

  test('gives its answers', async () => {
    expect((await verifyWith(answers)).claims.answers).toEqual(answers);
  });

  test.each([
    { size: 'XL' },
    { size: undefined },
    { agreed: false },
    { agreed: 'true' },
    { constructor: ' ' },
    { pin: '1234' },
  ])('is refused with answers that the form cannot give: %j', async (changes) => {
    expect(await codeOf(verifyWith({ ...answers, ...changes }))).toBe('request-mismatch');
  });
});

describe('a receipt in a text', () => {
  const wrapped = (start, end) => receipt.replace(/.{1,64}/g, `${start}$&${end}`);

  test.each([
    ['wrapped with CRLF', wrapped('', '\r\n')],
    ['quoted in a mail', `Here it is.\n${wrapped('> ', '\n')}Best wishes. Bye.`],
    ['in JSON', JSON.stringify({ receipt })],
    ['twice', `${receipt},${receipt}`],
  ])('is found %s', (_, text) => {
    expect(findReceipt(text)).toBe(receipt);
  });

  test('is missed by name, and never picked among several', () => {
    expect(() => findReceipt('eyJ'.repeat(500_000))).toThrow(/no whole receipt/);
    expect(() => findReceipt(`${receipt}\n${makeReceipt(newSigner(), request)}`)).toThrow(
      /2 receipts/,
    );
  });
});
