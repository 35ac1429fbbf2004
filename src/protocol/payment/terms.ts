import { formatAmount, fromMinorUnits, toMinorUnits } from './money.ts';
import type { Payment, RecurringTerms } from './payment.ts';

/** One line of what stands directly under the total. */
export interface Term {
  kind: 'when' | 'later' | 'rhythm' | 'sum';
  text: string;
  /** The amount that stands within `text`. */
  amount?: string;
}

function inWords(day: string): string {
  return new Date(day).toLocaleDateString('en-GB', { dateStyle: 'long', timeZone: 'UTC' });
}

/** Later payments that do not simply repeat the first need a line of their own. */
const differsLater = (terms: RecurringTerms | undefined): boolean =>
  Boolean(terms?.startDate ?? terms?.upTo);

function when({ amount: { upTo }, date, recurring }: Payment): string | undefined {
  if (date) return upTo ? `Up to this amount, on ${inWords(date)}` : `On ${inWords(date)}`;
  if (differsLater(recurring)) return upTo ? 'Up to this amount, today' : 'Today';
  return upTo ? 'Up to this amount' : undefined;
}

function later({ amount: value, upTo, startDate }: RecurringTerms, first: Payment['amount']): Term {
  const amount = formatAmount(value ?? first.value, first.currency);
  if (!startDate) return { kind: 'later', amount, text: `Then up to ${amount}` };
  const day = inWords(startDate);
  return {
    kind: 'later',
    amount,
    text: upTo ? `Then up to ${amount} from ${day}` : `Then ${amount} from ${day}`,
  };
}

function rhythm({ interval, every = 1, count, endDate }: RecurringTerms): string {
  const period = every === 1 ? `Every ${interval}` : `Every ${every} ${interval}s`;
  if (count !== undefined)
    return `${period}, ${count} ${count === 1 ? 'payment' : 'payments'} in all`;
  return endDate ? `${period}, until ${inWords(endDate)}` : `${period}, until you cancel`;
}

function sum(
  count: number,
  terms: RecurringTerms,
  { value, currency, upTo }: Payment['amount'],
): Term {
  const first = toMinorUnits(value, currency) ?? 0n;
  const each = toMinorUnits(terms.amount ?? value, currency) ?? 0n;
  // A first payment of nothing is not counted.
  const units = first + each * BigInt(first === 0n ? count : count - 1);
  const amount = `${fromMinorUnits(units, currency)} ${currency}`;
  return {
    kind: 'sum',
    amount,
    text: upTo || terms.upTo ? `Up to ${amount} in total` : `${amount} in total`,
  };
}

/** All that makes a payment more than its total, taken once and today. */
export function describeTerms(payment: Payment): Term[] {
  const { amount, recurring } = payment;
  const first = when(payment);
  const terms: Term[] = first ? [{ kind: 'when', text: first }] : [];
  if (!recurring) return terms;
  if (differsLater(recurring)) terms.push(later(recurring, amount));
  terms.push({ kind: 'rhythm', text: rhythm(recurring) });
  if (recurring.count) terms.push(sum(recurring.count, recurring, amount));
  return terms;
}
