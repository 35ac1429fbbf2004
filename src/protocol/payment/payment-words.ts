import { visibleLine } from '../text/visible-text.ts';
import { formatAmount } from './money.ts';
import type { Payment, RecurringTerms } from './payment.ts';

/** Every word of a payment. The window draws these, and the receipt's `shown` joins them. */
export interface PaymentWords {
  lead: string;
  payee: string;
  total: string;
  terms: string | undefined;
  items: { label: string; quantity: string; amount: string }[];
  details: { name: string; value: string }[];
}

function describeTerms({ interval, every = 1, count, endDate }: RecurringTerms): string {
  const rhythm = every === 1 ? `Every ${interval}` : `Every ${every} ${interval}s`;
  if (endDate !== undefined) return `${rhythm}, until ${endDate}`;
  return `${rhythm}, ${count ?? 1} ${count === 1 ? 'payment' : 'payments'} in all`;
}

export function describePayment(payment: Payment): PaymentWords {
  const { payee, amount, items = [], recurring } = payment;
  const details = {
    'To account': payee.account,
    'Paid with': payment.instrument,
    Reference: payment.reference,
  };
  return {
    lead: recurring ? 'Recurring payment to' : 'Payment to',
    payee: visibleLine(payee.name),
    total: formatAmount(amount.value, amount.currency),
    terms: recurring && describeTerms(recurring),
    items: items.map((item) => ({
      label: visibleLine(item.label),
      quantity: item.quantity === undefined ? '' : `× ${item.quantity}`,
      amount: formatAmount(item.amount, amount.currency),
    })),
    details: Object.entries(details).flatMap(([name, value]) =>
      value === undefined ? [] : [{ name, value: visibleLine(value) }],
    ),
  };
}

/** One line for each line on screen, with a tab between cells. */
export function paymentText({ lead, payee, total, terms, items, details }: PaymentWords): string {
  return [
    lead,
    payee,
    total,
    ...(terms ? [terms] : []),
    ...items.map(({ label, quantity, amount }) => `${label}\t${quantity}\t${amount}`),
    ...details.map(({ name, value }) => `${name}\t${value}`),
  ].join('\n');
}
