/** The languages that come with TINGUIN, each under its own name. */
export const LANGUAGES = {
  en: 'English',
  de: 'Deutsch',
  es: 'Español',
  fr: 'Français',
  it: 'Italiano',
  pl: 'Polski',
  pt: 'Português',
  ar: 'العربية',
  ja: '日本語',
  'zh-Hans': '简体中文',
};

export type Language = keyof typeof LANGUAGES;

function languageOf(tag: string): Language | undefined {
  // A reader of traditional characters gets their next language instead.
  if (/^zh\b/i.test(tag)) return /^zh-(hant|tw|hk|mo)\b/i.test(tag) ? undefined : 'zh-Hans';
  const base = tag.toLowerCase().replace(/-.*/, '');
  return Object.hasOwn(LANGUAGES, base) ? (base as Language) : undefined;
}

/** The first of a person's languages that TINGUIN has, or else English. */
export function pickLanguage(tags: readonly string[]): Language {
  return tags.map(languageOf).find(Boolean) ?? 'en';
}

export function directionOf(tag: string): 'ltr' | 'rtl' {
  return /^(ar|he|fa|ur)\b/.test(tag) ? 'rtl' : 'ltr';
}
