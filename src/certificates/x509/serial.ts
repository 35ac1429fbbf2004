import { toHex } from '../../protocol/encodings.ts';

export const serialToNumber = (serial: Uint8Array): bigint =>
  BigInt.asIntN(8 * serial.length, BigInt(`0x0${toHex(serial)}`));

/** Whole bytes in lower-case hex. A negative number has a minus sign, as OpenSSL prints it. */
export function serialToHex(serial: Uint8Array): string {
  const number = serialToNumber(serial);
  if (number >= 0n) return toHex(serial).replace(/^00(?=[89a-f])/, '');
  const digits = (-number).toString(16);
  return `-${digits.length % 2 ? '0' : ''}${digits}`;
}
