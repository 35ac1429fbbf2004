import { TinguinError } from '../../protocol/errors.ts';
import { explain, problem } from '../../protocol/language/problems.ts';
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

type Fault = TinguinError | undefined;

/** What a field says of it, in the person's language. */
const inWords = (fault: Fault): string | undefined => fault && explain(fault);

function tooShort(text: string, min: number): Fault {
  const length = lengthOf(text);
  if (length >= min) return undefined;
  return problem('invalid-argument', 'Use {min} characters or more. This has {length}.', {
    min,
    length,
  });
}

const seedFault = (seed: string): Fault => tooShort(seed, MIN_SEED_CHARACTERS);
const passwordFault = (password: string): Fault => tooShort(password, MIN_PASSWORD_CHARACTERS);

export function seedProblem(seed: string): string | undefined {
  return inWords(seedFault(seed));
}

export function passwordProblem(password: string): string | undefined {
  return inWords(passwordFault(password));
}

export function samePassword(a: string, b: string): boolean {
  return a.normalize('NFKC') === b.normalize('NFKC');
}

function phraseFault(phrase: string, password: string): Fault {
  if (phrase.trim() === '') return problem('invalid-argument', 'Choose a few words.');
  if (lengthOf(phrase) > MAX_PHRASE_CHARACTERS) {
    return problem('invalid-argument', 'Use at most {max} characters.', {
      max: MAX_PHRASE_CHARACTERS,
    });
  }
  if (password !== '' && phrase.normalize('NFKC').includes(password.normalize('NFKC'))) {
    return problem(
      'invalid-argument',
      'The phrase is always on screen, so keep your password out of it.',
    );
  }
  return undefined;
}

export function phraseProblem(phrase: string, password: string): string | undefined {
  return inWords(phraseFault(phrase, password));
}

/** The message names the field for a programmer. What `explain` tells a person does not. */
function refuse(faults: Record<string, Fault>): void {
  for (const [field, fault] of Object.entries(faults)) {
    if (!fault) continue;
    fault.message = `${field}: ${fault.message}`;
    throw fault;
  }
}

export function checkNewPassword(password: string, phrase = '-'): void {
  refuse({ password: passwordFault(password), 'mark.phrase': phraseFault(phrase, password) });
}

export function checkMark({ phrase, colour }: SecurityMark, password: string): void {
  const colours = `Use one of: ${MARK_COLOUR_NAMES.join(', ')}.`;
  refuse({
    'mark.phrase': phraseFault(phrase, password),
    'mark.colour': MARK_COLOUR_NAMES.includes(colour)
      ? undefined
      : new TinguinError('invalid-argument', colours),
  });
}

export function checkSetUp({ seed, password, mark }: VaultSetUp): void {
  refuse({ seed: seedFault(seed), password: passwordFault(password) });
  checkMark(mark, password);
}
