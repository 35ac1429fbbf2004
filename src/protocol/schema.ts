import * as v from 'valibot';
import { TinguinError } from './errors.ts';
import { MAX_LINE_CHARACTERS } from './limits.ts';

/** An object with these fields and no other. */
export function fields<Entries extends v.ObjectEntries>(
  entries: Entries,
): v.StrictObjectSchema<Entries, v.ErrorMessage<v.StrictObjectIssue>> {
  return v.strictObject(entries, ({ expected, path }) => {
    if (!path) return 'must be an object';
    return expected === 'never' ? 'is not a known field' : 'is missing';
  });
}

export const text = v.pipe(
  v.string('must be a string'),
  v.check((value) => value.isWellFormed(), 'holds half of a surrogate pair'),
);

export const shortText = v.pipe(
  text,
  v.maxLength(MAX_LINE_CHARACTERS, `is over the limit of ${MAX_LINE_CHARACTERS} characters`),
);

/** A name, label or reference. */
export const line = v.pipe(shortText, v.regex(/\S/, 'must not be empty'));

export const flag = v.boolean('must be true or false');

export function between(min: number, max: number): v.GenericSchema<number> {
  const problem = `must be a number from ${min} to ${max}`;
  return v.pipe(v.number(problem), v.minValue(min, problem), v.maxValue(max, problem));
}

const NOT_A_COUNT = 'must be a whole number, 1 or more';
export const count = v.pipe(
  v.number(NOT_A_COUNT),
  v.safeInteger(NOT_A_COUNT),
  v.minValue(1, NOT_A_COUNT),
);

export function oneOf<const Options extends readonly string[]>(
  options: Options,
): v.PicklistSchema<Options, string> {
  return v.picklist(options, `must be one of: ${options.join(', ')}`);
}

/** A list whose length is checked before any of its items is. */
export function list<Item>(item: v.GenericSchema<Item>, max: number): v.GenericSchema<Item[]> {
  return v.pipe(
    v.custom<Item[]>(Array.isArray, 'must be an array'),
    v.maxLength(max, `is over the limit of ${max} entries`),
    v.array(item),
  );
}

export function invalidField(path: string, problem: string): TinguinError {
  return new TinguinError('invalid-request', `Invalid request: ${path} ${problem}.`);
}

/** Checks a site's input. The error names the first field at fault. */
export function parseInput<Output>(
  schema: v.GenericSchema<unknown, Output>,
  input: unknown,
): Output {
  const result = v.safeParse(schema, input, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  const path = (issue.path ?? [])
    .map(({ key }) => (typeof key === 'number' ? `[${key}]` : `.${String(key).slice(0, 40)}`))
    .join('')
    .replace(/^\./, '');
  if (issue.type === 'max_length') {
    throw new TinguinError('too-large', `Too large: ${path} ${issue.message}.`);
  }
  throw invalidField(path || 'the request', issue.message);
}
