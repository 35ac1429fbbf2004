export type Values = Readonly<Record<string, string | number>>;

export interface Translator {
  /** A BCP 47 tag. */
  language: string;
  t: (message: string, values?: Values) => string;
  plural: (count: number, one: string, other: string, values?: Values) => string;
}

/** English needs no catalogue, since it is what the source says. */
export function inEnglish(message: string, values: Values = {}): string {
  return message.replace(/\{(\w+)\}/g, (whole, name: string) => String(values[name] ?? whole));
}

export const ENGLISH: Translator = {
  language: 'en',
  t: inEnglish,
  plural: (count, one, other, values) => inEnglish(count === 1 ? one : other, { ...values, count }),
};

/**
 * Removes the bidi isolates that a right-to-left translation puts around values. Use it for text
 * that is stored or signed, or that isolates its values in another way.
 */
export function withoutIsolates(text: string): string {
  return text.replace(/[\u2068\u2069]/g, '');
}
