import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { withCode } from '../../../test-support/vaults.ts';
import { createRequest } from '../../verify/create-request.ts';
import { parseRequest } from '../request.ts';
import { describePayment, paymentText } from './payment-words.ts';
import { paymentOf } from './payment.ts';

beforeEach(() => vi.useFakeTimers({ now: new Date('2030-01-10T15:00:00Z') }));
afterEach(() => vi.useRealTimers());

const euros = (value, more) => ({ amount: { value, currency: 'EUR', ...more } });
const monthly = (terms) => ({ recurring: { interval: 'month', ...terms } });
const later = (terms) => monthly({ amount: '9', startDate: '2030-02-01', ...terms });
const lines = (...items) => ({
  items: items.map((item) => ({ label: 'Tea', amount: '20', ...item })),
});
const sale = (changes) => ({ payee: { name: 'Shop' }, ...euros('20'), ...changes });
const ask = (changes) => createRequest({ type: 'payment', ...sale(changes) });

test.each([
  [monthly({ untilCancelled: true }), ['Every month, until you cancel']],
  [
    monthly({ count: 12, untilCancelled: false }),
    ['Every month, 12 payments in all', '240.00 EUR in total'],
  ],
  [
    { ...euros('0'), ...later({ untilCancelled: true }) },
    ['Today', 'Then 9.00 EUR from 1 February 2030', 'Every month, until you cancel'],
  ],
  [
    { ...euros('0'), ...later({ count: 12 }) },
    [
      'Today',
      'Then 9.00 EUR from 1 February 2030',
      'Every month, 12 payments in all',
      '108.00 EUR in total',
    ],
  ],
  [
    { date: '2030-01-20', ...later({ count: 3 }) },
    [
      'On 20 January 2030',
      'Then 9.00 EUR from 1 February 2030',
      'Every month, 3 payments in all',
      '38.00 EUR in total',
    ],
  ],
  [
    { ...euros('20', { upTo: true }), ...later({ count: 2 }) },
    [
      'Up to this amount, today',
      'Then 9.00 EUR from 1 February 2030',
      'Every month, 2 payments in all',
      'Up to 29.00 EUR in total',
    ],
  ],
  [
    later({ upTo: true, endDate: '2030-02-01' }),
    ['Today', 'Then up to 9.00 EUR from 1 February 2030', 'Every month, until 1 February 2030'],
  ],
  [
    monthly({ upTo: true, count: 2 }),
    ['Today', 'Then up to 20.00 EUR', 'Every month, 2 payments in all', 'Up to 40.00 EUR in total'],
  ],
  [euros('150', { upTo: true }), ['Up to this amount']],
  [
    { ...euros('150', { upTo: true }), date: '2030-01-10' },
    ['Up to this amount, on 10 January 2030'],
  ],
  [lines({ quantity: 1.5, unit: 'kg' }), ['Tea\t× 1.5 kg\t20.00 EUR']],
  [lines({ quantity: '100.000' }), ['Tea\t× 100\t20.00 EUR']],
  [lines({ quantity: '0.050', unit: 'l\u202e' }), ['Tea\t× 0.05 l⟦U+202E⟧\t20.00 EUR']],
  [
    lines({}, { label: 'VAT', amount: '3.19', included: true }),
    ['Tea\t\t20.00 EUR', 'VAT\t\t3.19 EUR\tincluded'],
  ],
  [lines({ label: 'VAT', amount: '3.19', included: true }), ['VAT\t\t3.19 EUR\tincluded']],
  [
    monthly({ untilCancelled: true, cancelUrl: 'https://bücher.example/stop' }),
    ['Every month, until you cancel', 'Cancel at\thttps://xn--bcher-kva.example/stop'],
  ],
])('%j is signed as %j', (changes, words) => {
  const request = ask(changes);
  const [, payee, total, ...rest] = paymentText(describePayment(request)).split('\n');
  expect([payee, total, ...rest]).toEqual(['Shop', `${request.amount.value}.00 EUR`, ...words]);
  expect(paymentOf(request)).toEqual(sale(changes));
});

test('the sum of all payments has every digit', () => {
  const request = ask({ ...euros('9007199254740993.01'), ...monthly({ count: 3 }) });
  expect(describePayment(request).terms.at(-1).text).toBe('27021597764222979.03 EUR in total');
});

test.each([
  ['recurring must have exactly one', monthly({})],
  ['recurring must have exactly one', monthly({ untilCancelled: false })],
  ['recurring must have exactly one', monthly({ count: 2, untilCancelled: true })],
  ['recurring.startDate is missing', monthly({ count: 2, amount: '9' })],
  ['recurring.amount is missing', { ...euros('20', { upTo: true }), ...monthly({ count: 2 }) }],
  ['recurring.amount is missing', { ...euros('0'), ...later({ count: 2, amount: undefined }) }],
  ['recurring.amount must be above zero', later({ count: 2, amount: '0.00' })],
  ['recurring.amount must not be negative', later({ count: 2, amount: '-9' })],
  ['recurring.amount has more decimals', later({ count: 2, amount: '9.001' })],
  ['recurring.count must be 2 or more', later({ count: 1 })],
  ['recurring.startDate must be after date', { date: '2030-02-01', ...later({ count: 2 }) }],
  ['recurring.startDate must not be after', later({ endDate: '2030-01-31' })],
  ['recurring.startDate must be after today', later({ count: 2, startDate: '2030-01-10' })],
  [
    'recurring.endDate must not be before date',
    { date: '2030-03-01', ...monthly({ endDate: '2030-02-01' }) },
  ],
  ['recurring.endDate is in the past', monthly({ endDate: '2020-01-01' })],
  ['date is in the past', { date: '2030-01-09' }],
  ['date must be a date', { date: '2030-02-30' }],
  ...['javascript:x()', 'http://shop.example/', 'https://shop.example@evil.example/', '/stop'].map(
    (cancelUrl) => [
      'recurring.cancelUrl must be an HTTPS address',
      monthly({ count: 2, cancelUrl }),
    ],
  ),
  ...[0, -1, '0.0', '1,5', 1e-7, NaN, [1]].map((quantity) => [
    'items[0].quantity must be above zero',
    lines({ quantity }),
  ]),
  ['items[0].unit needs a quantity', lines({ unit: 'kg' })],
  ['items[1].amount is more than', lines({}, { amount: '20.01', included: true })],
  ['items add up to 16.81', lines({ amount: '16.81' }, { amount: '3.19', included: true })],
])('a payment is refused because %s', (words, changes) => {
  expect(() => ask(changes)).toThrow(withCode('invalid-request', words.replace(/[[\]]/g, '\\$&')));
});

test('a day counts as today for as long as it is today somewhere', () => {
  vi.setSystemTime('2030-01-11T11:59:00Z');
  expect(ask({ date: '2030-01-10' }).date).toBe('2030-01-10');
});

test('a request whose days have passed since can still be read', () => {
  const request = ask({ date: '2030-01-20', ...later({ endDate: '2030-06-01' }) });
  vi.setSystemTime('2040-01-01');
  expect(parseRequest(request)).toEqual(request);
});
