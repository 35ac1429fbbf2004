import { summarisePayment } from '../../../protocol/payment/claimed-payment.ts';
import type { Entry } from './entries.ts';

// not-words: the export is English in every language.
const HEAD = [
  'Signed at',
  'Site',
  'Title',
  'Amount',
  'Reference',
  'Words shown',
  'Key',
  'Receipt id',
  'Terms',
];

/** A spreadsheet's cell holds 32,767 characters. */
const MAX_CELL = 32_000;

/**
 * A spreadsheet would run a formula, and turn `007` or `1-2` into a number or a date. An apostrophe
 * in front keeps such a cell as text.
 */
function cell(text: string): string {
  const isRisky = /^\s*[=+\-@＝＋－＠]|^[\t\r\n']/.test(text) || /^[\d\s.,:/%eE+-]+$/.test(text);
  const kept = text.length > MAX_CELL ? `${text.slice(0, MAX_CELL)}⟦cut⟧`.toWellFormed() : text;
  return `"${isRisky ? "'" : ''}${kept.replaceAll('"', '""')}"`;
}

/** RFC 4180, with the byte-order mark that Excel needs to read UTF-8. */
export function toCsv(entries: readonly Entry[]): string {
  const rows = entries.map(({ title, claims: { iat, aud, payment, shown, sub, jti } }) => [
    new Date(iat * 1000).toISOString(),
    aud,
    title,
    payment ? `${payment.amount.value} ${payment.amount.currency}` : '',
    payment?.reference ?? '',
    shown,
    sub,
    jti,
    payment ? summarisePayment(payment).lines.slice(1).join('. ') : '',
  ]);
  return `\ufeff${[HEAD, ...rows].map((row) => `${row.map(cell).join(',')}\r\n`).join('')}`;
}
