import { withoutIsolates } from '../language/translator.ts';
import { locale, t } from '../language/words.ts';
import { formatAmount, fromMinorUnits, toMinorUnits } from './money.ts';
import type { Payment, RecurringTerms } from './payment.ts';
import { describeRhythm } from './rhythm.ts';

/** One line of what stands directly under the total. */
export interface Term {
  kind: 'when' | 'later' | 'rhythm' | 'sum';
  text: string;
  /** The amount that stands within `text`. */
  amount?: string;
}

function inWords(day: string): string {
  return new Date(day).toLocaleDateString(locale(), { dateStyle: 'long', timeZone: 'UTC' });
}

/** Later payments that do not simply repeat the first need a line of their own. */
const differsLater = (terms: RecurringTerms | undefined): boolean =>
  Boolean(terms?.startDate ?? terms?.upTo);

function when({ amount: { upTo }, date, recurring }: Payment): string | undefined {
  if (date)
    return upTo
      ? t('Up to this amount, on {day}', { day: inWords(date) })
      : t('On {day}', { day: inWords(date) });
  if (differsLater(recurring)) return upTo ? t('Up to this amount, today') : t('Today');
  return upTo ? t('Up to this amount') : undefined;
}

function later({ amount: value, upTo, startDate }: RecurringTerms, first: Payment['amount']): Term {
  const amount = formatAmount(value ?? first.value, first.currency);
  if (!startDate) return { kind: 'later', amount, text: t('Then up to {amount}', { amount }) };
  const day = inWords(startDate);
  return {
    kind: 'later',
    amount,
    text: upTo
      ? t('Then up to {amount} from {day}', { amount, day })
      : t('Then {amount} from {day}', { amount, day }),
  };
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
    text:
      upTo || terms.upTo
        ? t('Up to {amount} in total', { amount })
        : t('{amount} in total', { amount }),
  };
}

/**
 * The lines under the total that say when it is taken, whether it is a ceiling, and how it recurs.
 */
export function describeTerms(payment: Payment): Term[] {
  return termsOf(payment).map((term) => ({ ...term, text: withoutIsolates(term.text) }));
}

function termsOf(payment: Payment): Term[] {
  const { amount, recurring } = payment;
  const first = when(payment);
  const terms: Term[] = first ? [{ kind: 'when', text: first }] : [];
  if (!recurring) return terms;
  if (differsLater(recurring)) terms.push(later(recurring, amount));
  terms.push({
    kind: 'rhythm',
    text: describeRhythm(recurring, recurring.endDate && inWords(recurring.endDate)),
  });
  if (recurring.count) terms.push(sum(recurring.count, recurring, amount));
  return terms;
}
