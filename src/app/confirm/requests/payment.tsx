import {
  describePayment,
  paymentText,
  type PaymentWords,
} from '../../../protocol/payment/payment-words.ts';
import { paymentOf, type Payment } from '../../../protocol/payment/payment.ts';
import { Approval } from '../../../tinguin/windows/approval.ts';
import { PaymentSummary } from '../../../ui/windows/PaymentSummary.tsx';
import type { Presentation } from './presentation.ts';

/** Neither the prompt nor the list of receipts may give a first or highest amount as the whole. */
function namesOf(
  { recurring, amount }: Payment,
  { total, payee }: PaymentWords,
): Pick<Presentation, 'subject' | 'title'> {
  if (recurring)
    return { subject: 'this recurring payment', title: `Recurring payment to ${payee}` };
  if (amount.upTo) return { subject: `up to ${total}`, title: `Up to ${total} to ${payee}` };
  return { subject: total, title: `${total} to ${payee}` };
}

export function presentPayment(request: Payment): Presentation {
  const words = describePayment(request);
  return {
    approval: new Approval('Confirm a payment', () => <PaymentSummary words={words} />),
    ...namesOf(request, words),
    read: () => ({ claims: { shown: paymentText(words), payment: paymentOf(request) } }),
  };
}
