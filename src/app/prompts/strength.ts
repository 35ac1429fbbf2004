import { ZxcvbnFactory } from '@zxcvbn-ts/core';
import { adjacencyGraphs, dictionary } from '@zxcvbn-ts/language-common';

const WORDS = [
  'Very weak: this is among the first guesses.',
  'Very weak: this is among the first guesses.',
  'Weak. Add a few unrelated words.',
  'Fair. Another word would make it strong.',
  'Strong.',
];

/** Its time grows fast with length, and this much decides. */
const RATED_CHARACTERS = 64;

const rater = new ZxcvbnFactory({ dictionary, graphs: adjacencyGraphs });

export function describeStrength(password: string): string {
  return WORDS[rater.check(password.slice(0, RATED_CHARACTERS), ['tinguin']).score] ?? '';
}
