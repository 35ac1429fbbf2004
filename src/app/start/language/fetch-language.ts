// The first script runs this, so that the catalogue arrives beside the app and not after it.
import type { Messages } from '@lingui/core';
import { pickLanguage, type Language } from '../../../protocol/language/languages.ts';

const ADDRESSES = import.meta.glob<string>('../../../protocol/language/catalogues/*.po', {
  eager: true,
  query: '?address',
  import: 'default',
});

/** In `localStorage`, which can be read at once. Its value is a language's tag. */
const CHOICE = 'tinguin.language';

export interface FetchedLanguage {
  language: Language;
  catalogue: Messages;
}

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

/** Only the person and their browser have a say. If the catalogue cannot be had, the window speaks English. */
export async function fetchLanguage(choice: string = readChoice()): Promise<FetchedLanguage> {
  const language = pickLanguage([choice, ...navigator.languages]);
  const address = Object.entries(ADDRESSES).find(([path]) => path.endsWith(`/${language}.po`))?.[1];
  try {
    if (address) return { language, catalogue: (await (await fetch(address)).json()) as Messages };
  } catch {
    // English is better than no window.
  }
  return { language: 'en', catalogue: {} };
}
