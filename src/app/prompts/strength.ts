import { ZxcvbnFactory } from '@zxcvbn-ts/core';
import { adjacencyGraphs, dictionary } from '@zxcvbn-ts/language-common';
import { msg, t } from '../../protocol/language/words.ts';

const WORDS = [
  msg('Very weak: this is among the first guesses.'),
  msg('Very weak: this is among the first guesses.'),
  msg('Weak. Add a few unrelated words.'),
  msg('Fair. Another word would make it strong.'),
  // Translators: Said of a password.
  msg('Strong.'),
];

/** Only this much of a password is rated, because zxcvbn gets slow on long input. */
const RATED_CHARACTERS = 64;

const rater = new ZxcvbnFactory({ dictionary, graphs: adjacencyGraphs });

export function describeStrength(password: string): string {
  const words = WORDS[rater.check(password.slice(0, RATED_CHARACTERS), ['tinguin']).score];
  return words ? t(words) : '';
}
