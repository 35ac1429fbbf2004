export function markedEncoding([a, b, c]: Uint8Array): string | undefined {
  if (a === 0xef && b === 0xbb && c === 0xbf) return 'utf-8';
  // UTF-16 without a byte-order mark is recognised by the zero byte in its first character.
  if ((a === 0xff && b === 0xfe) || (a !== 0 && b === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b !== 0)) return 'utf-16be';
  return undefined;
}

function tryDecode(bytes: Uint8Array, encoding: string, fatal: boolean): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal }).decode(bytes);
  } catch {
    return undefined;
  }
}

/**
 * Reads a text file as browsers do: by its byte-order mark, else by the encoding that it declares,
 * else as UTF-8, else as Windows-1252.
 */
export function decodeText(bytes: Uint8Array, declared?: string): string {
  const encoding = markedEncoding(bytes) ?? declared;
  return (
    (encoding === undefined ? undefined : tryDecode(bytes, encoding, false)) ??
    tryDecode(bytes, 'utf-8', true) ??
    new TextDecoder('windows-1252').decode(bytes)
  );
}
