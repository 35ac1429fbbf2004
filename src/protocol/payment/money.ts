import { CURRENCY_DECIMALS } from './currencies.ts';

export function decimalsOf(currency: string): number {
  return CURRENCY_DECIMALS.get(currency) ?? 0;
}

/** A decimal string in the currency's minor unit, or undefined if it has a surplus decimal other than 0. */
export function toMinorUnits(value: string, currency: string): bigint | undefined {
  const [whole = '', written = ''] = value.split('.');
  const fraction = written.replace(/0+$/, '');
  const decimals = decimalsOf(currency);
  return fraction.length > decimals ? undefined : BigInt(whole + fraction.padEnd(decimals, '0'));
}

/** The inverse of `toMinorUnits`, with all of the currency's decimals. */
export function fromMinorUnits(units: bigint, currency: string): string {
  const decimals = decimalsOf(currency);
  const digits = String(units < 0n ? -units : units).padStart(decimals + 1, '0');
  const point = digits.length - decimals;
  const fraction = decimals > 0 ? `.${digits.slice(point)}` : '';
  return (units < 0n ? '-' : '') + digits.slice(0, point) + fraction;
}

/** An amount as the window shows it: every digit, a decimal point and the code, in any locale. */
export function formatAmount(value: string, currency: string): string {
  const units = toMinorUnits(value, currency);
  return `${units === undefined ? value : fromMinorUnits(units, currency)} ${currency}`;
}
