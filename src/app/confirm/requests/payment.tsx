import { paymentOf, type Payment } from '../../../protocol/payment/payment.ts';
import { describePayment, paymentText } from '../../../protocol/payment/payment-words.ts';
import { Approval } from '../../../tinguin/windows/approval.ts';
import { PaymentSummary } from '../../../ui/windows/PaymentSummary.tsx';
import type { Presentation } from './presentation.ts';

export function presentPayment(request: Payment): Presentation {
  const words = describePayment(request);
  return {
    approval: new Approval('Confirm a payment', () => <PaymentSummary words={words} />),
    subject: words.total,
    title: `${words.total} to ${words.payee}`,
    read: () => ({ claims: { shown: paymentText(words), payment: paymentOf(request) } }),
  };
}
