import type { Messages } from '@lingui/core';
import { createTranslator } from './create-translator.ts';
import type { Language } from './languages.ts';
import type { Translator } from './translator.ts';

const CATALOGUES = import.meta.glob<Messages>('./catalogues/*.po', { import: 'default' });

/** For the library and the server. The app fetches its catalogue by address, beside its own code. */
export async function loadTranslator(language: Language): Promise<Translator> {
  return createTranslator(language, (await CATALOGUES[`./catalogues/${language}.po`]?.()) ?? {});
}
