import { withoutIsolates } from '../../../protocol/language/translator.ts';
import { msg, t } from '../../../protocol/language/words.ts';
import { onScreen } from '../../../protocol/payment/on-screen.ts';
import {
  describePayment,
  paymentText,
  headlineOf,
} from '../../../protocol/payment/payment-words.ts';
import { paymentOf, type Payment } from '../../../protocol/payment/payment.ts';
import { Approval } from '../../../tinguin/windows/approval.ts';
import { PaymentSummary } from '../../../ui/windows/PaymentSummary.tsx';
import type { Presentation } from './presentation.ts';

/**
 * This and `titleOf` must not present a first payment or a ceiling as if it were the whole amount.
 */
function purposeOf(payment: Payment, origin: string): string {
  const amount = onScreen(headlineOf(payment).total);
  if (payment.recurring)
    return t('You are approving this recurring payment for {origin}.', { origin });
  return payment.amount.upTo
    ? t('You are approving up to {amount} for {origin}.', { amount, origin })
    : t('You are approving {amount} for {origin}.', { amount, origin });
}

function titleOf(payment: Payment): string {
  const { payee, total } = headlineOf(payment);
  const values = { payee, amount: onScreen(total) };
  if (payment.recurring) return t('Recurring payment to {payee}', values);
  return payment.amount.upTo
    ? t('Up to {amount} to {payee}', values)
    : t('{amount} to {payee}', values);
}

/** The words are made each time that they are drawn, since the person may change the language while they read. */
export function presentPayment(request: Payment): Presentation {
  return {
    approval: new Approval(msg('Confirm a payment'), () => (
      <PaymentSummary words={describePayment(request)} />
    )),
    purpose: (origin) => purposeOf(request, origin),
    get title() {
      return withoutIsolates(titleOf(request));
    },
    read: () => ({
      claims: { shown: paymentText(describePayment(request)), payment: paymentOf(request) },
    }),
  };
}
