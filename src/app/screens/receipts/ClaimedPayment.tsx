import type { ReactNode } from 'react';
import { msg, t } from '../../../protocol/language/words.ts';
import { isKnownPayment, summarisePayment } from '../../../protocol/payment/claimed-payment.ts';
import { onScreen } from '../../../protocol/payment/on-screen.ts';
import type { Payment } from '../../../protocol/payment/payment.ts';
import { Facts, Problem } from '../parts/controls.tsx';
import { WithAmounts } from './WithAmounts.tsx';

/** A receipt's payment as its claim has it. The words that were shown are only the signer's record. */
export function ClaimedPayment({ payment, shown }: { payment: Payment; shown: string }): ReactNode {
  const { payee, lines } = summarisePayment(payment);
  const isKnown = isKnownPayment(payment);
  const [, shownPayee, shownTotal] = shown.split('\n', 3);
  const isContradicted = isKnown && (shownPayee !== payee || shownTotal !== lines[0]);
  const cancelUrl =
    isKnown && payment.recurring?.cancelUrl ? new URL(payment.recurring.cancelUrl).href : undefined;
  return (
    <>
      <Facts
        facts={{
          [msg('Payee')]: <bdi translate="no">{payee}</bdi>,
          [msg('Amount')]: lines.map((line, i) => (
            <div key={i}>
              {i === 0 ? (
                <b>
                  <bdi dir="ltr">{onScreen(line)}</bdi>
                </b>
              ) : (
                <WithAmounts text={onScreen(line)} />
              )}
            </div>
          )),
          // Translators: The web address where a recurring payment can be cancelled follows.
          [msg('Cancel at')]: cancelUrl && (
            <a href={cancelUrl} target="_blank" rel="noopener noreferrer" dir="ltr">
              {cancelUrl}
            </a>
          ),
        }}
      />
      {isContradicted && (
        <Problem
          text={t(
            "The signed words give another payee or amount than this. A site's server refuses such a receipt.",
          )}
        />
      )}
    </>
  );
}
