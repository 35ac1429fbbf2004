/**
 * Takes out what mail adds to a text that has no white space of its own: line breaks, indentation
 * and the `>` of quoting.
 */
export function unquote(text: string): string {
  return text.replace(/[\s>]+/g, '');
}
