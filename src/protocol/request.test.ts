import { data as iso4217 } from 'currency-codes';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { TinguinError } from './errors.ts';
import { isTrustworthyOrigin } from './origin.ts';
import { CURRENCY_DECIMALS } from './payment/currencies.ts';
import { formatAmount, fromMinorUnits, toMinorUnits } from './payment/money.ts';
import { describePayment, paymentText } from './payment/payment-words.ts';
import { parseJson, parseRequest } from './request.ts';

const good = {
  v: 1,
  challenge: 'c'.repeat(43),
  expiresAt: '2040-01-01T00:00:00Z',
  type: 'payment',
  payee: { name: 'Example Books' },
  amount: { value: '42.50', currency: 'EUR' },
};
const euros = (value) => ({ amount: { value, currency: 'EUR' } });
const items = (length) => Array.from({ length }, () => ({ label: 'Pin', amount: '1' }));

describe('a payment request', () => {
  test.each([
    ['amount.value must be a decimal string', euros(42.5)],
    ['amount.value must be a decimal string', euros('1e3')],
    ['amount.value must be a decimal string', euros('42,50')],
    ['amount.value must not be negative', euros('-1.00')],
    ['amount.value has more decimals than the 2 of EUR', euros('1.005')],
    ['amount.currency must be an ISO 4217 code', { amount: { value: '1', currency: 'BTC' } }],
    [
      'amount.value has more decimals than the 0 of JPY',
      { amount: { value: '705.010', currency: 'JPY' } },
    ],
    [
      'amount.currency must be three capital letters: write "USD"',
      { amount: { value: '1', currency: 'usd' } },
    ],
    ['ISO 4217 gives a number of decimals', { amount: { value: '1', currency: 'XAU' } }],
    ['tip is not a known field', { tip: '1.00' }],
    ['payee.iban is not a known field', { payee: { name: 'x', iban: 'y' } }],
    ['payee.name is missing', { payee: {} }],
    ['payee.name must not be empty', { payee: { name: ' ' } }],
    ['payee.name holds half of a surrogate pair', { payee: { name: '\ud800' } }],
    ['items add up to 3.00, but amount.value is 42.50', { items: items(3) }],

    ['recurring.endDate must be a date', { recurring: { interval: 'day', endDate: '2031-02-30' } }],
    ['expiresAt must be an ISO 8601 time', { expiresAt: '2040-01-01T00:00:00' }],
    ['challenge must be', { challenge: 'short' }],
    ['v must be 1', { v: 2 }],
    ['type must be', { type: 'gift' }],
  ])('is refused because %s', (message, changes) => {
    expect(() => parseRequest({ ...good, ...changes })).toThrow(
      expect.objectContaining({
        code: 'invalid-request',
        message: expect.stringContaining(message),
      }),
    );
  });

  test('adds up exactly where floats would not, and takes a discount', () => {
    const lines = ['0.10', '0.20', '-0.05'].map((amount) => ({ label: 'Line', amount }));
    const request = { ...good, ...euros('0.25'), items: lines };
    expect(parseRequest(request)).toEqual(request);
  });

  test('holds 2,000 items and no more', () => {
    const withItems = (n) => ({ ...good, ...euros(String(n)), items: items(n) });
    expect(parseRequest(withItems(2000)).items).toHaveLength(2000);
    expect(() => parseRequest(withItems(2001))).toThrow(/Too large: items .* 2000/);
  });

  test('is measured in bytes, not characters', () => {
    const json = (characters) => JSON.stringify('€'.repeat(characters));
    expect(parseJson(json(699_000))).toHaveLength(699_000);
    expect(() => parseJson(json(700_000))).toThrow(/2 MiB/);
  });

  test('with any JSON in any field is read unchanged, or refused with a code', () => {
    const names = fc.constantFrom(...Object.keys(good), 'items', 'recurring', 'reference');
    const property = fc.property(names, fc.jsonValue(), (name, value) => {
      const request = { ...good, [name]: value };
      let result;
      try {
        result = parseRequest(request);
      } catch (error) {
        return error instanceof TinguinError;
      }
      expect(result).toEqual(request);
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });

  test('is put into words, all of it', () => {
    const words = describePayment({
      payee: { name: 'Example\nBooks\u202e', account: 'DE02' },
      amount: { value: '9.9', currency: 'EUR' },
      items: [{ label: 'Club\tfee', quantity: 2, amount: '9.90' }],
      instrument: 'Visa 4242',
      reference: 'Order 7',
      recurring: { interval: 'month', every: 3, endDate: '2031-12-31' },
    });
    expect(paymentText(words).split('\n')).toEqual([
      'Recurring payment to',
      'Example Books⟦U+202E⟧',
      '9.90 EUR',
      'Every 3 months, until 31 December 2031',
      'Club fee\t× 2\t9.90 EUR',
      'To account\tDE02',
      'Paid with\tVisa 4242',
      'Reference\tOrder 7',
    ]);
  });
});

describe('money', () => {
  test.each([
    ['18.600', 'KWD'],
    ['500', 'JPY'],
    ['1234.50', 'HUF'],
    ['9007199254740993.01', 'EUR'],
  ])('shows every digit of %s %s', (value, currency) => {
    expect(formatAmount(value, currency)).toBe(`${value} ${currency}`);
  });

  test.each([
    ['705.00', 'JPY', '705 JPY'],
    ['700.0', 'JPY', '700 JPY'],
    ['10.5000', 'EUR', '10.50 EUR'],
    ['1', 'XAD', '1.00 XAD'],
  ])('takes %s %s, and writes %s', (value, currency, written) => {
    const request = {
      ...good,
      amount: { value, currency },
      items: [{ label: 'Pin', amount: value }],
    };
    expect(parseRequest(request)).toEqual(request);
    expect(formatAmount(value, currency)).toBe(written);
  });

  test('has the decimals of an independent ISO 4217 table', () => {
    const missing = iso4217.filter(({ code }) => !CURRENCY_DECIMALS.has(code));
    expect(missing.filter(({ code }) => !code.startsWith('X'))).toEqual([]);
    for (const { code, digits } of iso4217.filter((entry) => !missing.includes(entry))) {
      expect([code, CURRENCY_DECIMALS.get(code)]).toEqual([code, digits]);
    }
  });

  test('goes to minor units and back', () => {
    const property = fc.property(
      fc.bigInt(),
      fc.constantFrom('JPY', 'EUR', 'KWD', 'CLF'),
      (units, currency) => toMinorUnits(fromMinorUnits(units, currency), currency) === units,
    );
    fc.assert(property, { seed: 2 });
  });
});

test.each([
  ['https://shop.example', true],
  ['http://localhost:3000', true],
  ['http://127.0.0.1:4101', true],
  ['http://[::1]:1', true],
  ['http://shop.example', false],
  ['http://localhost.example', false],
  ['http://127.0.0.1.example', false],
  ['file://', false],
  ['null', false],
])('the origin %s is trustworthy: %s', (origin, expected) => {
  expect(isTrustworthyOrigin(origin)).toBe(expected);
});
