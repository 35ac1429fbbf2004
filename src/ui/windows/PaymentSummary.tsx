import type { ReactNode } from 'react';
import type { PaymentWords } from '../../protocol/payment/payment-words.ts';

/** Thousands are set apart by spacing alone, as any separator is a decimal point somewhere. */
function Amount({ text }: { text: string }): ReactNode {
  const [, whole = '', rest = ''] = /^(-?\d+)(.*)$/.exec(text) ?? [];
  return (
    <bdi className="tg-amount" dir="ltr">
      {whole.split(/(?<=\d)(?=(?:\d{3})+$)/).map((group, i) => (
        <span key={i}>{group}</span>
      ))}
      {rest}
    </bdi>
  );
}

/** Draws each of a payment's words and no other, in the order of the receipt's `shown`. */
export function PaymentSummary({ words }: { words: PaymentWords }): ReactNode {
  const { lead, payee, total, terms, items, details } = words;
  return (
    <div className="tg-payment">
      <div className="tg-lead">{lead}</div>
      <h2>
        <bdi>{payee}</bdi>
      </h2>
      <div className="tg-total">
        <Amount text={total} />
      </div>
      {terms && <div className="tg-terms">{terms}</div>}
      {items.length > 0 && (
        <table aria-label="Items">
          <tbody>
            {items.map(({ label, quantity, amount }, i) => (
              <tr key={i}>
                <th scope="row">
                  <bdi>{label}</bdi>
                </th>
                <td className="tg-quantity">{quantity}</td>
                <td>
                  <Amount text={amount} />
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      {details.length > 0 && (
        <table aria-label="Details" className="tg-details">
          <tbody>
            {details.map(({ name, value }) => (
              <tr key={name}>
                <th scope="row">{name}</th>
                <td>
                  <bdi>{value}</bdi>
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </div>
  );
}
