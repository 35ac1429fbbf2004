// Checks that compare several fields of a payment, which the schema cannot do.

import { invalidField } from '../schema.ts';
import { decimalsOf, fromMinorUnits, toMinorUnits } from './money.ts';
import type { Payment, PaymentItem, RecurringTerms } from './payment.ts';

const HOUR_MS = 3_600_000;

function demand(holds: boolean, path: string, problem: string): asserts holds {
  if (!holds) throw invalidField(path, problem);
}

function unitsOf(path: string, value: string, currency: string): bigint {
  const units = toMinorUnits(value, currency);
  demand(
    units !== undefined,
    path,
    `has more decimals than the ${decimalsOf(currency)} of ${currency}`,
  );
  return units;
}

const sumOf = (lines: { units: bigint }[]): bigint =>
  lines.reduce((sum, { units }) => sum + units, 0n);

function checkItems(
  items: PaymentItem[],
  total: bigint,
  { value, currency }: Payment['amount'],
): void {
  const lines = items.map((item, i) => {
    const path = `items[${i}]`;
    demand(
      item.unit === undefined || item.quantity !== undefined,
      `${path}.unit`,
      'needs a quantity',
    );
    return {
      path,
      isIncluded: item.included,
      units: unitsOf(`${path}.amount`, item.amount, currency),
    };
  });
  const added = lines.filter(({ isIncluded }) => !isIncluded);
  // If every line is marked `included`, the lines count as parts of the total.
  const whole = added.length === 0 && lines.length > 0 ? [{ units: total }] : added;
  const sum = sumOf(whole);
  demand(
    sum === total,
    'items',
    `add up to ${fromMinorUnits(sum, currency)}, but amount.value is ${value}`,
  );
  const charged = sumOf(whole.filter(({ units }) => units > 0n));
  for (const { path, isIncluded, units } of lines) {
    demand(
      !isIncluded || units <= charged,
      `${path}.amount`,
      'is more than the lines that it is included in',
    );
  }
}

function checkRecurring(terms: RecurringTerms, first: bigint, { amount, date }: Payment): void {
  const { count, endDate, untilCancelled, startDate, upTo } = terms;
  demand(
    [count, endDate, untilCancelled].filter(Boolean).length === 1,
    'recurring',
    'must have exactly one of count, endDate and untilCancelled',
  );
  if (terms.amount === undefined) {
    demand(
      !amount.upTo,
      'recurring.amount',
      'is missing: with amount.upTo, the later payments need an amount of their own',
    );
    demand(
      first > 0n || !(startDate ?? upTo),
      'recurring.amount',
      'is missing, so the later payments would be zero',
    );
  } else {
    demand(startDate !== undefined, 'recurring.startDate', 'is missing: recurring.amount needs it');
    demand(
      unitsOf('recurring.amount', terms.amount, amount.currency) > 0n,
      'recurring.amount',
      'must be above zero',
    );
  }
  demand(
    !(count === 1 && first > 0n && (startDate ?? upTo)),
    'recurring.count',
    'must be 2 or more, because it includes the first payment',
  );
  if (startDate && date) demand(startDate > date, 'recurring.startDate', 'must be after date');
  if (startDate && endDate)
    demand(startDate <= endDate, 'recurring.startDate', 'must not be after recurring.endDate');
  if (endDate && date) demand(endDate >= date, 'recurring.endDate', 'must not be before date');
}

/** Refuses amounts that do not fit the currency, and terms that contradict each other. */
export function checkPayment(payment: Payment): void {
  const { amount, items, recurring } = payment;
  const total = unitsOf('amount.value', amount.value, amount.currency);
  if (items) checkItems(items, total, amount);
  if (recurring) checkRecurring(recurring, total, payment);
}

/**
 * For a new request only, so that an old receipt still verifies. A day has no time zone, so it is
 * past only once it has ended everywhere.
 */
export function checkNotPast({ date, recurring }: Payment, now: number): void {
  const today = new Date(now - 12 * HOUR_MS).toISOString().slice(0, 10);
  const { startDate, endDate } = recurring ?? {};
  if (date) demand(date >= today, 'date', 'is in the past');
  if (startDate) demand(startDate > today, 'recurring.startDate', 'must be after today');
  if (endDate) demand(endDate >= today, 'recurring.endDate', 'is in the past');
}
