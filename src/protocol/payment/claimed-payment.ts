import * as v from 'valibot';
import { t } from '../language/words.ts';
import { visibleLine } from '../text/visible-text.ts';
import { describePayment, type PaymentWords } from './payment-words.ts';
import { paymentFields, type Payment } from './payment.ts';

const schema = v.strictObject(paymentFields);

/** Whether this release can put all of a receipt's `payment` into words. A later one may add terms. */
export function isKnownPayment(payment: unknown): boolean {
  return v.is(schema, payment);
}

/** A receipt's `payment` claim in short: the total with its terms, and the payee. */
export function summarisePayment(
  payment: Payment,
): Pick<PaymentWords, 'payee'> & { lines: string[] } {
  const { payee, amount } = payment;
  if (!isKnownPayment(payment)) {
    const total = visibleLine(`${amount.value} ${amount.currency}`);
    return {
      payee: visibleLine(payee.name),
      lines: [total, t('With terms that this TINGUIN cannot read')],
    };
  }
  const words = describePayment(payment);
  return { payee: words.payee, lines: [words.total, ...words.terms.map(({ text }) => text)] };
}
