// The fields of tar's headers: POSIX ustar and pax, and GNU's. Text here has one character for each byte.

export const BLOCK_BYTES = 512;

export interface RawHeader {
  name: string;
  /** The type flag, such as `0` for a file. */
  flag: string;
  size: number;
  /** In seconds. */
  mtime: number;
}

export const byteText = (bytes: Uint8Array): string =>
  Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');

export const untilNul = (text: string): string => text.split('\0', 1)[0] ?? '';

/** Octal, or GNU's base 256 for what does not fit. */
function numberIn(field: Uint8Array): number {
  if (field[0] === 0x80 || field[0] === 0xff)
    return field.subarray(1).reduce((sum, byte) => sum * 256 + byte, field[0] === 0xff ? -1 : 0);
  const digits = untilNul(byteText(field)).trim();
  return /^[0-7]*$/.test(digits) ? parseInt(`0${digits}`, 8) : NaN;
}

export function parseHeader(block: Uint8Array): RawHeader {
  const sum = block.reduce((total, byte, i) => total + (i >= 148 && i < 156 ? 0x20 : byte), 0);
  if (sum !== numberIn(block.subarray(148, 156))) throw new Error("A header's checksum is wrong.");
  const text = (from: number, to: number): string => untilNul(byteText(block.subarray(from, to)));
  const prefix = text(257, 263) === 'ustar' ? text(345, 500) : '';
  return {
    name: (prefix && `${prefix}/`) + text(0, 100),
    flag: text(156, 157) || '0',
    size: numberIn(block.subarray(124, 136)),
    mtime: numberIn(block.subarray(136, 148)),
  };
}

/** Each record is `length key=value\n`, and its length counts all of it. */
export function* paxRecords(text: string): Generator<[key: string, value: string]> {
  for (let at = 0; at < text.length && text[at] !== '\0';) {
    const length = parseInt(text.slice(at, at + 20), 10);
    const [, key, value] = /^\d+ ([^=]+)=(.*)\n$/s.exec(text.slice(at, at + length)) ?? [];
    if (key === undefined || value === undefined) throw new Error('A pax record is malformed.');
    yield [key, value];
    at += length;
  }
}

const UTF8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** tar names no encoding. A part that is not UTF-8 is read as Latin-1, which keeps every byte apart. */
export function decodeName(name: string): string {
  return name.replace(/[^/]+/g, (part) => {
    try {
      return UTF8.decode(Uint8Array.from(part, (character) => character.charCodeAt(0)));
    } catch {
      return part;
    }
  });
}
