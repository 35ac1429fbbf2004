import { TinguinError } from '../../protocol/errors.ts';
import {
  MAX_PHRASE_CHARACTERS,
  MIN_PASSWORD_CHARACTERS,
  MIN_SEED_CHARACTERS,
} from '../../protocol/limits.ts';
import { MARK_COLOUR_NAMES, type SecurityMark } from '../../protocol/mark.ts';

/** What a person gives when a vault is made. */
export interface VaultSetUp {
  /** 16 characters or more. It is mixed into the system's randomness, and never stored. */
  seed: string;
  /** 8 characters or more. */
  password: string;
  mark: SecurityMark;
}

function lengthOf(text: string): number {
  return Array.from(text.normalize('NFKC')).length;
}

function tooShort(text: string, min: number): string | undefined {
  const length = lengthOf(text);
  return length < min ? `Use ${min} characters or more. This has ${length}.` : undefined;
}

export function seedProblem(seed: string): string | undefined {
  return tooShort(seed, MIN_SEED_CHARACTERS);
}

export function passwordProblem(password: string): string | undefined {
  return tooShort(password, MIN_PASSWORD_CHARACTERS);
}

export function samePassword(a: string, b: string): boolean {
  return a.normalize('NFKC') === b.normalize('NFKC');
}

export function phraseProblem(phrase: string, password: string): string | undefined {
  if (phrase.trim() === '') return 'Choose a few words.';
  if (lengthOf(phrase) > MAX_PHRASE_CHARACTERS) {
    return `Use at most ${MAX_PHRASE_CHARACTERS} characters.`;
  }
  if (password !== '' && phrase.normalize('NFKC').includes(password.normalize('NFKC'))) {
    return 'The phrase is always on screen, so keep your password out of it.';
  }
  return undefined;
}

function refuse(problems: Record<string, string | undefined>): void {
  for (const [field, problem] of Object.entries(problems)) {
    if (problem) throw new TinguinError('invalid-argument', `${field}: ${problem}`);
  }
}

export function checkNewPassword(password: string, phrase = '-'): void {
  refuse({ password: passwordProblem(password), 'mark.phrase': phraseProblem(phrase, password) });
}

export function checkMark({ phrase, colour }: SecurityMark, password: string): void {
  const colours = `Use one of: ${MARK_COLOUR_NAMES.join(', ')}.`;
  refuse({
    'mark.phrase': phraseProblem(phrase, password),
    'mark.colour': MARK_COLOUR_NAMES.includes(colour) ? undefined : colours,
  });
}

export function checkSetUp({ seed, password, mark }: VaultSetUp): void {
  refuse({ seed: seedProblem(seed), password: passwordProblem(password) });
  checkMark(mark, password);
}
