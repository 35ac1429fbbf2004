import { setupI18n, type Messages } from '@lingui/core';
import { directionOf } from './languages.ts';
import { keyOf, pluralMessage } from './message-key.ts';
import { ENGLISH, inEnglish, type Translator, type Values } from './translator.ts';

/** In right-to-left text, an origin, an amount or a name keeps its own direction. */
function isolated(values: Values): Values {
  return Object.fromEntries(
    Object.entries(values).map(([name, value]) => [
      name,
      typeof value === 'string' ? `\u2068${value}\u2069` : value,
    ]),
  );
}

/** @param catalogue Compiled messages by their keys. One that it lacks stays English. */
export function createTranslator(language: string, catalogue: Messages): Translator {
  // Digits are Latin in every language.
  const i18n = setupI18n({
    locale: language,
    locales: `${language}-u-nu-latn`,
    messages: { [language]: catalogue },
  });

  function translate(message: string, values: Values): string | undefined {
    const key = keyOf(message);
    if (!Object.hasOwn(catalogue, key)) return undefined;
    // Lingui would decode escapes such as \u0041 in a site's words. So it is given placeholders,
    // and the real values are filled in afterwards.
    const given = Object.entries(directionOf(language) === 'rtl' ? isolated(values) : values);
    const standIns = Object.fromEntries(
      given.map(([name, value]) => [name, typeof value === 'string' ? `{${name}}` : value]),
    );
    return inEnglish(i18n._(key, standIns), Object.fromEntries(given));
  }

  return {
    language,
    t: (message, values = {}) => translate(message, values) ?? inEnglish(message, values),
    plural: (count, one, other, values = {}) =>
      translate(pluralMessage(one, other), { ...values, count }) ??
      ENGLISH.plural(count, one, other, values),
  };
}
