import type { ReactNode } from 'react';
import { t } from '../../protocol/language/words.ts';
import { onScreen } from '../../protocol/payment/on-screen.ts';
import type { PaymentWords } from '../../protocol/payment/payment-words.ts';
import type { Term } from '../../protocol/payment/terms.ts';

const IBAN = /^[A-Z]{2}\d\d[A-Z\d]{11,30}$/i;

/** Thousands are set apart by spacing alone, as any separator is a decimal point somewhere. */
function Amount({ text }: { text: string }): ReactNode {
  const [, whole = '', rest = ''] = /^(-?\d+)(.*)$/.exec(onScreen(text)) ?? [];
  return (
    <bdi className="tg-amount" dir="ltr">
      {whole.split(/(?<=\d)(?=(?:\d{3})+$)/).map((group, i) => (
        <span key={i}>{group}</span>
      ))}
      {rest}
    </bdi>
  );
}

function TermLine({ term: { kind, text, amount } }: { term: Term }): ReactNode {
  const [before, after] = amount ? text.split(amount) : [text];
  return (
    <p data-term={kind}>
      {before}
      {amount && <Amount text={amount} />}
      {after}
    </p>
  );
}

function Items({ items }: Pick<PaymentWords, 'items'>): ReactNode {
  return (
    <table aria-label={t('Items')}>
      <tbody>
        {items.map(({ label, quantity, amount, included }, i) => (
          <tr key={i} className={included && 'tg-included'}>
            <th scope="row">
              <bdi>{label}</bdi>
            </th>
            <td className="tg-quantity">
              {quantity !== '× 1' && (
                <bdi dir="ltr">{quantity.replace(/[\d.]+/, (number) => onScreen(number))}</bdi>
              )}
            </td>
            <td>
              <Amount text={amount} />
              {included && <small> {included}</small>}
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function Details({ details }: Pick<PaymentWords, 'details'>): ReactNode {
  return (
    <table aria-label={t('Details')} className="tg-details">
      <tbody>
        {details.map(({ name, value, isAccount }) => (
          <tr key={name}>
            <th scope="row">{name}</th>
            <td>
              <bdi dir={isAccount ? 'ltr' : undefined}>
                {isAccount && IBAN.test(value) ? value.replace(/.{4}(?=.)/g, '$& ') : value}
              </bdi>
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** Draws a payment's words in the order of the receipt's `shown`. */
export function PaymentSummary({ words }: { words: PaymentWords }): ReactNode {
  const { lead, payee, total, ceiling, terms, items, details } = words;
  const [when, later] = [
    terms.find(({ kind }) => kind === 'when'),
    terms.filter(({ kind }) => kind !== 'when'),
  ];
  return (
    <div className="tg-payment">
      <div className="tg-lead">{lead}</div>
      <h2>
        <bdi>{payee}</bdi>
      </h2>
      <div className="tg-total">
        {ceiling && <small>{ceiling} </small>}
        <Amount text={total} />
      </div>
      {when && <TermLine term={when} />}
      {later.length > 0 && (
        <div className="tg-terms">
          {later.map((term) => (
            <TermLine key={term.kind} term={term} />
          ))}
        </div>
      )}
      {items.length > 0 && <Items items={items} />}
      {details.length > 0 && <Details details={details} />}
    </div>
  );
}
