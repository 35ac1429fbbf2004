import { t } from '../language/words.ts';
import { visibleLine } from '../text/visible-text.ts';
import { formatAmount } from './money.ts';
import type { Payment, PaymentItem } from './payment.ts';
import { describeTerms, type Term } from './terms.ts';

interface ItemWords {
  label: string;
  quantity: string;
  amount: string;
  /** Says that the amount is a part of the other lines. */
  included: string | undefined;
}

/** Every word of a payment. The window draws these, and the receipt's `shown` joins them. */
export interface PaymentWords {
  lead: string;
  payee: string;
  total: string;
  /** The words before a total that is a ceiling. `shown` has them in the first term instead. */
  ceiling: string | undefined;
  terms: Term[];
  items: ItemWords[];
  details: { name: string; value: string; isAccount: boolean }[];
}

/**
 * Lines 2 and 3 of `shown`. Verifiers of every release compare them whole, so their form can never
 * change.
 */
export function headlineOf({ payee, amount }: Payment): Pick<PaymentWords, 'payee' | 'total'> {
  return { payee: visibleLine(payee.name), total: formatAmount(amount.value, amount.currency) };
}

function describeQuantity({ quantity, unit }: PaymentItem): string {
  if (quantity === undefined) return '';
  // 1.500 could be read as fifteen hundred.
  const number = String(quantity).replace(/\.0+$|(\.\d*?)0+$/, '$1');
  return unit === undefined ? `× ${number}` : `× ${number} ${visibleLine(unit)}`;
}

export function describePayment(payment: Payment): PaymentWords {
  const { payee, amount, items = [], recurring } = payment;
  const details = [
    { name: t('Cancel at'), value: recurring?.cancelUrl && new URL(recurring.cancelUrl).href },
    { name: t('To account'), value: payee.account, isAccount: true },
    { name: t('Paid with'), value: payment.instrument },
    { name: t('Reference'), value: payment.reference },
  ];
  return {
    lead: recurring ? t('Recurring payment to') : t('Payment to'),
    ...headlineOf(payment),
    // Translators: Stands in front of a large amount, and means "at most".
    ceiling: amount.upTo ? t('Up to') : undefined,
    terms: describeTerms(payment),
    items: items.map((item) => ({
      label: visibleLine(item.label),
      quantity: describeQuantity(item),
      amount: formatAmount(item.amount, amount.currency),
      included: item.included
        ? // Translators: Under an amount, such as tax, that is a part of the other lines.
          t('included')
        : undefined,
    })),
    details: details.flatMap(({ name, value, isAccount = false }) =>
      value === undefined ? [] : [{ name, value: visibleLine(value), isAccount }],
    ),
  };
}

/** One line for each line on screen, with a tab between cells. */
export function paymentText({ lead, payee, total, terms, items, details }: PaymentWords): string {
  return [
    lead,
    payee,
    total,
    ...terms.map(({ text }) => text),
    ...items.map(({ label, quantity, amount, included }) =>
      [label, quantity, amount, ...(included ? [included] : [])].join('\t'),
    ),
    ...details.map(({ name, value }) => `${name}\t${value}`),
  ].join('\n');
}
