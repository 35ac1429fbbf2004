import * as v from 'valibot';
import { MAX_AMOUNT_DIGITS, MAX_PAYMENT_ITEMS } from '../limits.ts';
import { count, fields, invalidField, line, list, oneOf } from '../schema.ts';
import { CURRENCY_DECIMALS, currencyProblem } from './currencies.ts';
import { decimalsOf, fromMinorUnits, toMinorUnits } from './money.ts';

export interface PaymentItem {
  label: string;
  quantity?: number;
  /** The line's total, as a decimal string. A discount is negative. */
  amount: string;
}

/** Give either `count` or `endDate`. */
export interface RecurringTerms {
  interval: 'day' | 'week' | 'month' | 'year';
  /** Intervals from one payment to the next: 3 with `month` is quarterly. The default is 1. */
  every?: number;
  /** The number of payments in all. */
  count?: number;
  /** The last day on which a payment may be taken, as `YYYY-MM-DD`. */
  endDate?: string;
}

export interface Payment {
  payee: { name: string; account?: string };
  /** A decimal string, such as `'42.50'`, and an ISO 4217 code. */
  amount: { value: string; currency: string };
  /** Their amounts add up to the total. */
  items?: PaymentItem[];
  /** The site's name for this payment, such as an order number. */
  reference?: string;
  /** What the person pays with, such as `'Visa ending in 4242'`. */
  instrument?: string;
  recurring?: RecurringTerms;
}

const NOT_DECIMAL = 'must be a decimal string, such as "42.50"';
const decimal = v.pipe(
  v.string(NOT_DECIMAL),
  v.regex(/^-?(0|[1-9]\d*)(\.\d+)?$/, NOT_DECIMAL),
  v.check(
    (value) => value.replace(/[-.]/g, '').length <= MAX_AMOUNT_DIGITS,
    `must have at most ${MAX_AMOUNT_DIGITS} digits`,
  ),
);

/** `Date` alone would take 30 February for 2 March. */
export function isCalendarDay(day: string): boolean {
  return /^\d{4}-\d\d-\d\d$/.test(day) && v.is(v.date(), new Date(day))
    ? new Date(day).toISOString().startsWith(day)
    : false;
}

const NOT_A_DAY = 'must be a date, such as "2030-12-31"';
const recurring = v.pipe(
  fields({
    interval: oneOf(['day', 'week', 'month', 'year']),
    every: v.optional(count),
    count: v.optional(count),
    endDate: v.optional(v.pipe(v.string(NOT_A_DAY), v.check(isCalendarDay, NOT_A_DAY))),
  }),
  v.check(
    (terms) => (terms.count === undefined) !== (terms.endDate === undefined),
    'must have either count or endDate',
  ),
);

/** @internal */
export const paymentFields = {
  payee: fields({ name: line, account: v.optional(line) }),
  amount: fields({
    value: v.pipe(decimal, v.regex(/^\d/, 'must not be negative')),
    currency: v.custom<string>(
      (code) => CURRENCY_DECIMALS.has(code as string),
      ({ input }) => currencyProblem(input),
    ),
  }),
  items: v.optional(
    list(fields({ label: line, quantity: v.optional(count), amount: decimal }), MAX_PAYMENT_ITEMS),
  ),
  reference: v.optional(line),
  instrument: v.optional(line),
  recurring: v.optional(recurring),
};

/** What the fields cannot check one by one: decimals against the currency, items against the total. */
export function checkAmounts({ amount: { value, currency }, items }: Payment): void {
  function unitsOf(path: string, amount: string): bigint {
    const units = toMinorUnits(amount, currency);
    if (units !== undefined) return units;
    throw invalidField(path, `has more decimals than the ${decimalsOf(currency)} of ${currency}`);
  }

  const total = unitsOf('amount.value', value);
  const sum = items?.reduce((sum, item, i) => sum + unitsOf(`items[${i}].amount`, item.amount), 0n);
  if (sum !== undefined && sum !== total) {
    const found = fromMinorUnits(sum, currency);
    throw invalidField('items', `add up to ${found}, but amount.value is ${value}`);
  }
}

/** The payment alone, without the request around it. */
export function paymentOf(request: Payment): Payment {
  const entries = Object.entries(request).filter(([name]) => Object.hasOwn(paymentFields, name));
  return Object.fromEntries(entries) as unknown as Payment;
}
