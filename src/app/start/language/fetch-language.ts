// The entry script runs this, so that the catalogue downloads in parallel with the app.
import type { Messages } from '@lingui/core';
import { pickLanguage } from '../../../protocol/language/languages.ts';
import { ENGLISH, type Translator } from '../../../protocol/language/translator.ts';

const ADDRESSES = import.meta.glob<string>('../../../protocol/language/catalogues/*.po', {
  eager: true,
  query: '?address',
  import: 'default',
});

/** In `localStorage`, which can be read at once. Its value is a language's tag. */
const CHOICE = 'tinguin.language';

/** The empty string if the person leaves it to the browser. */
export function readChoice(): string {
  try {
    return localStorage.getItem(CHOICE) ?? '';
  } catch {
    return '';
  }
}

export function saveChoice(choice: string): void {
  if (choice === '') localStorage.removeItem(CHOICE);
  else localStorage.setItem(CHOICE, choice);
}

/**
 * Loads the language that the person chose, or else the browser's. A site cannot choose it. Falls
 * back to English if the catalogue does not load.
 */
export async function fetchLanguage(choice: string = readChoice()): Promise<Translator> {
  const language = pickLanguage([choice, ...navigator.languages]);
  const address = Object.entries(ADDRESSES).find(([path]) => path.endsWith(`/${language}.po`))?.[1];
  if (!address) return ENGLISH;
  try {
    const [{ createTranslator }, catalogue] = await Promise.all([
      import('../../../protocol/language/create-translator.ts'),
      fetch(address).then((response) => response.json() as Promise<Messages>),
    ]);
    return createTranslator(language, catalogue);
  } catch {
    return ENGLISH;
  }
}
