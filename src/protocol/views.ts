import * as v from 'valibot';
import { TinguinError } from './errors.ts';
import { MAX_FORM_OPTIONS, MAX_FORM_VIEWS, MAX_GROUP_DEPTH, MAX_SPACE_PIXELS } from './limits.ts';
import {
  between,
  fields,
  flag,
  invalidField,
  line,
  list,
  oneOf,
  shortText,
  text,
} from './schema.ts';
import { visibleText } from './text/visible-text.ts';

interface Asking {
  /** The answer's key. It is not shown. */
  name: string;
  label: string;
  hint?: string;
  /** The person cannot go on without an answer. */
  mustInput?: boolean;
}

export type TextFieldSpec = Asking & { type: 'EditField' | 'TextArea'; value?: string };
export type SecretFieldSpec = Asking & { type: 'PasswordField' };
export type ChoiceSpec = Asking & {
  type: 'ButtonGroup' | 'RadioGroup' | 'PopupGroup';
  options: string[];
  value?: string;
  alignment?: 'NORTHSOUTH' | 'WESTEAST';
};
export type FieldSpec =
  TextFieldSpec | SecretFieldSpec | ChoiceSpec | (Asking & { type: 'CheckBox'; value?: boolean });

/** One of FreeDialog's views, as a site describes it. It takes no colour, font or key shortcut. */
export type ViewSpec =
  | FieldSpec
  | { type: 'Text'; text: string }
  | { type: 'HTMLText'; html: string }
  | { type: 'Space'; pixels: number }
  | { type: 'EditGroup' | 'ContainerGroup'; title?: string; views: ViewSpec[] };

/** By field name: text, a checkbox's state, or `null` for a choice that was not made. */
export type Answers = Record<string, string | boolean | null>;

const NOT_A_NAME = 'must be a letter, and then up to 63 letters, digits or _.-';
const asking = {
  name: v.pipe(v.string(NOT_A_NAME), v.regex(/^[a-z][\w.-]{0,63}$/i, NOT_A_NAME)),
  label: line,
  hint: v.optional(line),
  mustInput: v.optional(flag),
};

/**
 * A prefilled value may hold no invisible character, because an input field cannot spell one out.
 */
const prefill = v.pipe(
  shortText,
  v.check(
    (value) => value.split(/\r/).every((part) => visibleText(part) === part),
    'holds an invisible character',
  ),
);
const oneLine = v.pipe(prefill, v.regex(/^[^\r\n]*$/, 'must be one line'));

const view: v.GenericSchema<ViewSpec> = v.variant(
  'type',
  [
    fields({ type: v.literal('Text'), text }),
    fields({ type: v.literal('HTMLText'), html: text }),
    fields({ type: v.literal('Space'), pixels: between(0, MAX_SPACE_PIXELS) }),
    fields({ type: v.literal('EditField'), ...asking, value: v.optional(oneLine) }),
    fields({ type: v.literal('TextArea'), ...asking, value: v.optional(prefill) }),
    fields({ type: v.literal('PasswordField'), ...asking }),
    fields({ type: v.literal('CheckBox'), ...asking, value: v.optional(flag) }),
    fields({
      type: v.picklist(['ButtonGroup', 'RadioGroup', 'PopupGroup']),
      ...asking,
      options: list(line, MAX_FORM_OPTIONS),
      value: v.optional(line),
      alignment: v.optional(oneOf(['NORTHSOUTH', 'WESTEAST'])),
    }),
    fields({
      type: v.picklist(['EditGroup', 'ContainerGroup']),
      title: v.optional(line),
      views: v.lazy(() => viewList),
    }),
  ],
  'must name a view, such as "EditField"',
);
const viewList = list(view, MAX_FORM_VIEWS);

function tooLarge(what: string): TinguinError {
  return new TinguinError('too-large', `Too large: views ${what}.`);
}

/** Runs before the schema, which would follow nesting to any depth. */
function checkExtent(input: unknown): true {
  let level: unknown[] = Array.isArray(input) ? input : [];
  for (let depth = 0, count = 0; level.length > 0; depth++) {
    count += level.length;
    if (count > MAX_FORM_VIEWS) throw tooLarge(`are over the limit of ${MAX_FORM_VIEWS}`);
    const groups = level.filter((each) => v.is(v.object({ views: v.custom(Array.isArray) }), each));
    if (groups.length > 0 && depth === MAX_GROUP_DEPTH) {
      throw tooLarge(`are nested over the limit of ${MAX_GROUP_DEPTH} groups`);
    }
    level = groups.flatMap((group) => group.views);
  }
  return true;
}

/** @internal Follow it with `checkViews`. */
export const viewsSchema: v.GenericSchema<ViewSpec[]> = v.pipe(
  v.custom<ViewSpec[]>(checkExtent),
  viewList,
);

/** Each view with its path, groups too, in reading order. */
export function walkViews(views: readonly ViewSpec[], path = 'views'): [ViewSpec, string][] {
  return views.flatMap((each, i): [ViewSpec, string][] => [
    [each, `${path}[${i}]`],
    ...('views' in each ? walkViews(each.views, `${path}[${i}].views`) : []),
  ]);
}

export function fieldSpecsOf(views: readonly ViewSpec[]): FieldSpec[] {
  return walkViews(views).flatMap(([each]) => ('name' in each ? [each] : []));
}

export function asksForSecret(views: readonly ViewSpec[]): boolean {
  return fieldSpecsOf(views).some(({ type }) => type === 'PasswordField');
}

function checkChoice({ options, value }: ChoiceSpec, path: string): void {
  if (options.length === 0 || new Set(options).size < options.length) {
    throw invalidField(`${path}.options`, 'must be one or more texts that all differ');
  }
  if (value !== undefined && !options.includes(value)) {
    throw invalidField(`${path}.value`, 'must be one of the options');
  }
}

/** Checks what the schema cannot, such as that no two fields have the same name. */
export function checkViews(views: readonly ViewSpec[]): void {
  const names = new Set<string>();
  let options = 0;
  for (const [each, path] of walkViews(views)) {
    if ('name' in each) {
      if (names.has(each.name)) throw invalidField(`${path}.name`, 'is the name of another field');
      names.add(each.name);
    }
    if ('options' in each) {
      checkChoice(each, path);
      options += each.options.length;
    }
    const isEditable = ({ type }: ViewSpec): boolean => /^(Edit|Password)Field|TextArea/.test(type);
    if (each.type === 'EditGroup' && !each.views.every(isEditable)) {
      throw invalidField(`${path}.views`, 'must all be text fields, in an EditGroup');
    }
  }
  if (options > MAX_FORM_OPTIONS)
    throw tooLarge(`are over the limit of ${MAX_FORM_OPTIONS} options`);
}
