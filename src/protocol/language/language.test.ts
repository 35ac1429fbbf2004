import { afterEach, expect, test } from 'vitest';
import { faultOf } from '../../../scripts/catalogues.js';
import { setLanguage } from '../../tinguin/set-language.ts';
import { TinguinError } from '../errors.ts';
import { describePayment, paymentText } from '../payment/payment-words.ts';
import { LANGUAGES, pickLanguage } from './languages.ts';
import { explain, problem } from './problems.ts';
import { plural, t } from './words.ts';

afterEach(() => setLanguage('en'));

test.each([
  [['nl', 'PT-br', 'en'], 'pt'],
  [['zh-CN'], 'zh-Hans'],
  [['zh-TW', 'ja'], 'ja'],
  [['en-US', 'de'], 'en'],
  [['constructor', ''], 'en'],
])('%j gives %s', (tags, language) => {
  expect(pickLanguage(tags)).toBe(language);
});

test.each(Object.keys(LANGUAGES).slice(1))(
  'in %s, a payment keeps the two lines that verifiers compare, and every figure',
  async (language) => {
    const payment = {
      payee: { name: 'Books' },
      amount: { value: '18.6', currency: 'KWD', upTo: true },
      recurring: {
        interval: 'week',
        every: 13,
        count: 27,
        amount: '1000',
        startDate: '2099-02-14',
      },
    };
    const english = paymentText(describePayment(payment)).split('\n');
    expect(await setLanguage(language)).toBe(language);
    const lines = paymentText(describePayment(payment)).split('\n');
    expect(lines.filter((line) => english.includes(line))).toEqual(['Books', '18.600 KWD']);
    expect(lines.slice(1, 3)).toEqual(['Books', '18.600 KWD']);
    for (const figure of ['1000.000 KWD', '14', '2099', '13', '27', '26018.600 KWD'])
      expect(lines.join()).toContain(figure);
  },
);

test("a program's own catalogue has real plurals, and values stay as they are", async () => {
  await setLanguage('cs', {
    'To {name}': 'Pro {name}',
    '{count, plural, one {{count} day} other {{count} days}}':
      '{count, plural, one {# den} few {# dny} other {# dní}}',
  });
  expect([1, 3, 5].map((count) => plural(count, '{count} day', '{count} days'))).toEqual([
    '1 den',
    '3 dny',
    '5 dní',
  ]);
  expect([t('To {name}', { name: '\\u0041 {name} $&' }), t('Other')]).toEqual([
    'Pro \\u0041 {name} $&',
    'Other',
  ]);
  await expect(setLanguage('cs', { OK: '{a, plural' })).rejects.toThrow('"OK"');
  await expect(setLanguage('no tag')).rejects.toThrow('language tag');
});

test("an error's message stays English, and the person gets their language", async () => {
  await setLanguage('nl', { 'No {file}.': 'Geen {file}.', 'It is too large.': 'Het is te groot.' });
  const error = problem('not-found', 'No {file}.', { file: 'a' });
  expect([
    error.message,
    explain(error),
    explain(new TinguinError('too-large', 'Over 2 MiB.')),
  ]).toEqual(['No a.', 'Geen a.', 'Het is te groot.']);
});

test.each([
  ['For {origin}', undefined, 'no translation'],
  ['For {origin}', 'Dla', 'placeholders origin'],
  ['For {origin}', "Dla '{origin}'", 'placeholders origin'],
  ['{count, plural, one {a} other {b}}', '{count, plural, one {a} other {b}}', 'many, few'],
])('the check finds the fault in %j as %j', (english, translation, fault) => {
  expect(faultOf('pl', english, translation)).toContain(fault);
});
