import * as v from 'valibot';
import { MAX_AMOUNT_DIGITS, MAX_PAYMENT_ITEMS, MAX_UNIT_CHARACTERS } from '../limits.ts';
import { isTrustworthyOrigin, urlOf } from '../origin.ts';
import { count, fields, flag, line, list, oneOf } from '../schema.ts';
import { CURRENCY_DECIMALS, currencyProblem } from './currencies.ts';

export interface PaymentItem {
  label: string;
  /** Above zero: a number or a decimal string. */
  quantity?: number | string;
  /** What `quantity` counts, such as `'kg'`. */
  unit?: string;
  /** The line's total, as a decimal string. A discount is negative. */
  amount: string;
  /** It is a part of the other lines, as tax may be, and is not added to them. */
  included?: boolean;
}

/** Give one of `count`, `endDate` and `untilCancelled`. Days are written as `YYYY-MM-DD`. */
export interface RecurringTerms {
  interval: 'day' | 'week' | 'month' | 'year';
  /** Intervals from one payment to the next: 3 with `month` is quarterly. The default is 1. */
  every?: number;
  /** The number of all payments that are not zero, the first one included. */
  count?: number;
  /** The last day on which a payment may be taken. */
  endDate?: string;
  /** The payments go on until the person cancels. */
  untilCancelled?: boolean;
  /** The day of the first later payment. */
  startDate?: string;
  /** Each later payment, as a decimal string, where it differs from the first. It needs `startDate`. */
  amount?: string;
  /** The later amount is a ceiling. */
  upTo?: boolean;
  /** An HTTPS address where the person can cancel. */
  cancelUrl?: string;
}

export interface Payment {
  payee: { name: string; account?: string };
  /** A decimal string, such as `'42.50'`, and an ISO 4217 code. With `upTo`, it is a ceiling. */
  amount: { value: string; currency: string; upTo?: boolean };
  /** The day on which `amount` is taken, as `YYYY-MM-DD`, if that is not today. */
  date?: string;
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
const day = v.pipe(v.string(NOT_A_DAY), v.check(isCalendarDay, NOT_A_DAY));

const unsigned = v.pipe(decimal, v.regex(/^\d/, 'must not be negative'));

/** A number that JavaScript writes with an exponent is refused too. */
function isQuantity(value: unknown): boolean {
  const written = typeof value === 'number' ? String(value) : value;
  return v.is(unsigned, written) && /[1-9]/.test(written);
}

const item = fields({
  label: line,
  quantity: v.optional(
    v.custom<number | string>(
      isQuantity,
      'must be above zero: a number, or a decimal string such as "1.5"',
    ),
  ),
  unit: v.optional(
    v.pipe(
      line,
      v.maxLength(MAX_UNIT_CHARACTERS, `is over the limit of ${MAX_UNIT_CHARACTERS} characters`),
    ),
  ),
  amount: decimal,
  included: v.optional(flag),
});

function isWebAddress(address: string): boolean {
  if (!/^https?:\/\/\S+$/i.test(address) || !urlOf(address)) return false;
  const { origin, username, password } = new URL(address);
  return isTrustworthyOrigin(origin) && username + password === '';
}

const recurring = fields({
  interval: oneOf(['day', 'week', 'month', 'year']),
  every: v.optional(count),
  count: v.optional(count),
  endDate: v.optional(day),
  untilCancelled: v.optional(flag),
  startDate: v.optional(day),
  amount: v.optional(unsigned),
  upTo: v.optional(flag),
  cancelUrl: v.optional(
    v.pipe(line, v.check(isWebAddress, 'must be an HTTPS address, with no user name in it')),
  ),
});

/** @internal */
export const paymentFields = {
  payee: fields({ name: line, account: v.optional(line) }),
  amount: fields({
    value: unsigned,
    upTo: v.optional(flag),
    currency: v.custom<string>(
      (code) => CURRENCY_DECIMALS.has(code as string),
      ({ input }) => currencyProblem(input),
    ),
  }),
  date: v.optional(day),
  items: v.optional(list(item, MAX_PAYMENT_ITEMS)),
  reference: v.optional(line),
  instrument: v.optional(line),
  recurring: v.optional(recurring),
};

/** The payment alone, without the request around it. */
export function paymentOf(request: Payment): Payment {
  const entries = Object.entries(request).filter(([name]) => Object.hasOwn(paymentFields, name));
  return Object.fromEntries(entries) as unknown as Payment;
}
