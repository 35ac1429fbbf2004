import { readFileSync } from 'node:fs';
import { compileMessageOrThrow } from '@lingui/message-utils/compileMessage';
import PO from 'pofile';

export const CATALOGUES = 'src/protocol/language/catalogues';

/**
 * @param {string} file
 * @returns {Map<string, string>} Each translation by its English. One that is marked as fuzzy counts as none.
 */
export function readCatalogue(file) {
  const { items } = PO.parse(readFileSync(file, 'utf8').replace(/^\uFEFF/, ''));
  const usable = items.filter(({ msgstr, flags }) => msgstr[0] && !flags.fuzzy);
  return new Map(usable.map(({ msgid, msgstr }) => [msgid, msgstr[0] ?? '']));
}

/**
 * @param {unknown} compiled
 * @returns {{ names: string[], plurals: string[][] }} A message's placeholders, and the forms of each plural.
 */
function partsOf(compiled) {
  const tokens = Array.isArray(compiled) ? compiled.filter(Array.isArray) : [];
  const inner = tokens.flatMap(([, , forms = {}]) => Object.values(forms).map(partsOf));
  return {
    names: [
      ...new Set([...tokens.map(([name]) => name), ...inner.flatMap(({ names }) => names)]),
    ].sort(),
    plurals: tokens
      .filter(([, kind]) => kind === 'plural')
      .map(([, , forms]) => Object.keys(forms)),
  };
}

/**
 * @param {string} language
 * @param {string} english
 * @param {string | undefined} translation
 * @returns {string | undefined} What is wrong with it.
 */
export function faultOf(language, english, translation) {
  if (translation === undefined) return 'has no translation';
  let own;
  try {
    own = partsOf(compileMessageOrThrow(translation));
  } catch {
    return 'is not a valid ICU message';
  }
  const source = partsOf(compileMessageOrThrow(english.replaceAll("'", '’')));
  if (own.names.join() !== source.names.join())
    return `must have the placeholders ${source.names.join(', ') || '(none)'}`;
  if (own.plurals.length < source.plurals.length) return 'must be a plural';
  const rules = new Intl.PluralRules(language);
  const needed = new Set([
    'other',
    ...Array.from({ length: 200 }, (_, count) => rules.select(count)),
  ]);
  const missing = [...needed].filter((form) => own.plurals.some((forms) => !forms.includes(form)));
  return missing.length > 0 ? `lacks the plural forms ${missing.join(', ')}` : undefined;
}
