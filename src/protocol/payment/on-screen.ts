import { language } from '../language/words.ts';

/**
 * Replaces the first decimal point in a text with the decimal separator of the person's language.
 * It never adds thousands separators.
 */
export function onScreen(text: string, tag: string = language()): string {
  // The first call to `Intl` is slow, so English skips it.
  const sign = tag === 'en' ? '.' : (0.5).toLocaleString(`${tag}-u-nu-latn`).charAt(1);
  return text.replace(/(?<=\d)\.(?=\d+(?![\d.]))/, sign);
}
