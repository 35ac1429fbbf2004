import { directionOf } from '../../../protocol/language/languages.ts';
import type { Translator } from '../../../protocol/language/translator.ts';
import { translator } from '../../../protocol/language/words.ts';
import type { TinguinManager } from '../../../tinguin/manager.ts';
import { fetchLanguage, readChoice, saveChoice } from './fetch-language.ts';

export function applyLanguage(next: Translator): void {
  const { language } = next;
  Object.assign(document.documentElement, { lang: language, dir: directionOf(language) });
  translator.setState(next, true);
}

/** Puts the choice of a language into the options. */
export function offerLanguages({ store }: TinguinManager): void {
  async function choose(chosen: string): Promise<void> {
    store.setState({ languageChoice: { chosen, choose } });
    const fetched = await fetchLanguage(chosen);
    if (store.getState().languageChoice?.chosen !== chosen) return;
    applyLanguage(fetched);
    saveChoice(chosen);
  }
  store.setState({ languageChoice: { chosen: readChoice(), choose } });
}
