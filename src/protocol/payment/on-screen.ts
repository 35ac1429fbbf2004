import { language } from '../language/words.ts';

/** The first number in a text that is written with a point, as the person's language writes it. No thousands are ever parted by a sign. */
export function onScreen(text: string, tag: string = language()): string {
  // Asking `Intl` for the first time is slow, and English needs no answer.
  const sign = tag === 'en' ? '.' : (0.5).toLocaleString(`${tag}-u-nu-latn`).charAt(1);
  return text.replace(/(?<=\d)\.(?=\d+(?![\d.]))/, sign);
}
