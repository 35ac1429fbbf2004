import { checkArgument } from '../protocol/errors.ts';
import { createTranslator } from '../protocol/language/create-translator.ts';
import { pickLanguage } from '../protocol/language/languages.ts';
import { loadTranslator } from '../protocol/language/load-catalogue.ts';
import { keyOf } from '../protocol/language/message-key.ts';
import type { Translator } from '../protocol/language/translator.ts';
import { translator } from '../protocol/language/words.ts';

async function translatorFrom(
  tag: string,
  catalogue: Readonly<Record<string, string>>,
): Promise<Translator> {
  const { compileMessageOrThrow } = await import('@lingui/message-utils/compileMessage');
  const compiled = Object.entries(catalogue).map(([english, translation]) => {
    try {
      return [keyOf(english), compileMessageOrThrow(translation)] as const;
    } catch {
      checkArgument(false, `The translation of "${english}" is not a valid ICU message.`);
    }
  });
  return createTranslator(tag, Object.fromEntries(compiled));
}

function isTag(tag: unknown): boolean {
  try {
    return typeof tag === 'string' && Intl.getCanonicalLocales(`${tag}-u-nu-latn`).length > 0;
  } catch {
    return false;
  }
}

let latest: Promise<Translator> | undefined;

/**
 * Chooses the language of TINGUIN's own words, for the whole page. Until it is called, they are English.
 * It resolves with the language that was chosen.
 *
 * ```ts
 * await setLanguage(navigator.languages);
 * await setLanguage('nl', { Cancel: 'Annuleren' });
 * ```
 *
 * @param languages The first of these that TINGUIN has is taken. With a catalogue, the first is.
 * @param catalogue Your own translations, as ICU messages by their English. One that it lacks stays English.
 */
export async function setLanguage(
  languages: string | readonly string[],
  catalogue?: Readonly<Record<string, string>>,
): Promise<string> {
  const tags = [languages].flat();
  checkArgument(
    tags.length > 0 && tags.every(isTag),
    "Pass a language tag such as 'de', or a list of them.",
  );
  const loading = (latest = catalogue
    ? translatorFrom(tags[0] ?? '', catalogue)
    : loadTranslator(pickLanguage(tags)));
  const next = await loading;
  if (loading === latest) translator.setState(next, true);
  return next.language;
}
