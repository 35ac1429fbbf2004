/**
 * A message's key in a compiled catalogue: the FNV-1a hash of its English text. With a hash as the
 * key, no catalogue has to repeat the English.
 */
export function keyOf(message: string): string {
  let hash = 0x811c9dc5;
  for (let i = 0; i < message.length; i++)
    hash = Math.imul(hash ^ message.charCodeAt(i), 0x01000193);
  return (hash >>> 0).toString(36);
}

/** The one message that stands for a singular and a plural, in ICU's syntax. */
export function pluralMessage(one: string, other: string): string {
  return `{count, plural, one {${one}} other {${other}}}`;
}
