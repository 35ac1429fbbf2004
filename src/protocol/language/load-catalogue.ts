import type { Messages } from '@lingui/core';
import { createTranslator } from './create-translator.ts';
import type { Language } from './languages.ts';
import type { Translator } from './translator.ts';

const CATALOGUES = import.meta.glob<Messages>('./catalogues/*.po', { import: 'default' });

/** Loads a language for the library or the server. The app uses `fetchLanguage` instead. */
export async function loadTranslator(language: Language): Promise<Translator> {
  return createTranslator(language, (await CATALOGUES[`./catalogues/${language}.po`]?.()) ?? {});
}
