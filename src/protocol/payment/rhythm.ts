import { plural } from '../language/words.ts';
import type { RecurringTerms } from './payment.ts';

type Wordings = Record<
  RecurringTerms['interval'],
  (every: number, values: Record<string, string>) => string
>;

const UNTIL_CANCELLED: Wordings = {
  day: (every) =>
    plural(every, 'Every day, until you cancel', 'Every {count} days, until you cancel'),
  week: (every) =>
    plural(every, 'Every week, until you cancel', 'Every {count} weeks, until you cancel'),
  month: (every) =>
    plural(every, 'Every month, until you cancel', 'Every {count} months, until you cancel'),
  year: (every) =>
    plural(every, 'Every year, until you cancel', 'Every {count} years, until you cancel'),
};

const UNTIL_DAY: Wordings = {
  day: (every, values) =>
    plural(every, 'Every day, until {day}', 'Every {count} days, until {day}', values),
  week: (every, values) =>
    plural(every, 'Every week, until {day}', 'Every {count} weeks, until {day}', values),
  month: (every, values) =>
    plural(every, 'Every month, until {day}', 'Every {count} months, until {day}', values),
  year: (every, values) =>
    plural(every, 'Every year, until {day}', 'Every {count} years, until {day}', values),
};

const COUNTED: Wordings = {
  day: (every, values) =>
    // Translators: {payments} is the clause "3 payments in all".
    plural(every, 'Every day, {payments}', 'Every {count} days, {payments}', values),
  week: (every, values) =>
    // Translators: {payments} is the clause "3 payments in all".
    plural(every, 'Every week, {payments}', 'Every {count} weeks, {payments}', values),
  month: (every, values) =>
    // Translators: {payments} is the clause "3 payments in all".
    plural(every, 'Every month, {payments}', 'Every {count} months, {payments}', values),
  year: (every, values) =>
    // Translators: {payments} is the clause "3 payments in all".
    plural(every, 'Every year, {payments}', 'Every {count} years, {payments}', values),
};

/** How often a payment comes again, and for how long. `day` is the last one, in words. */
export function describeRhythm(
  { interval, every = 1, count }: RecurringTerms,
  day: string | undefined,
): string {
  if (count !== undefined)
    return COUNTED[interval](every, {
      payments: plural(count, '{count} payment in all', '{count} payments in all'),
    });
  return day ? UNTIL_DAY[interval](every, { day }) : UNTIL_CANCELLED[interval](every, {});
}
