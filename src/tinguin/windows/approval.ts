import type { PaymentWords } from '../../protocol/payment-words.ts';
import { Dialog } from './dialog.ts';

export type ApprovalContent = { type: 'payment'; words: PaymentWords };

/** A request for signature: the yes-or-no question of trust rule 6. Its content never changes. */
export class Approval extends Dialog {
  readonly kind = 'Approval';

  constructor(
    title: string,
    readonly content: ApprovalContent,
  ) {
    super(title, 0, 0, 440, 520);
    this.setLabels({ left: 'Approve', right: 'Decline' });
  }
}
