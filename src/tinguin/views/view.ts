import { checkArgument } from '../../protocol/errors.ts';

/** Text, a checkbox's state, or `null` for a choice that was not made. */
export type Answer = string | boolean | null;

export type Result = Record<string, Answer>;

/** @internal What a dialog needs of each of its fields. */
export interface Question extends View {
  readonly label: string;
  answer(): Answer;
  check(): boolean;
}

let lastId = 0;

/** A part of a FreeDialog. */
export abstract class View {
  /** @internal */
  abstract readonly kind: string;
  /** @internal */
  readonly id: number = ++lastId;

  /** The answers in this view, by label. It is empty for a view that asks nothing. */
  getResult(): Result {
    return resultOf([this]);
  }

  /** @internal The fields in this view, in reading order. */
  fields(): Question[] {
    return [];
  }
}

/** `Array.isArray` would turn the type of a read-only array into `any[]`. */
export function isList(value: unknown): boolean {
  return Array.isArray(value);
}

export function checkIsView(view: unknown): void {
  checkArgument(view instanceof View, 'Pass a view, such as an EditField.');
}

/** @internal */
export function fieldsOf(views: readonly View[]): Question[] {
  return views.flatMap((view) => view.fields());
}

export function resultOf(views: readonly View[]): Result {
  const fields = fieldsOf(views);
  const labels = new Set(fields.map(({ label }) => label));
  const answers = new Map<string, Answer>();
  for (const field of fields) {
    let key = field.label;
    for (let n = 2; answers.has(key) || (n > 2 && labels.has(key)); n++) {
      key = `${field.label} (${n})`;
    }
    answers.set(key, field.answer());
  }
  // `fromEntries` defines each key, so that a label such as `__proto__` is a key like any other.
  return Object.fromEntries(answers);
}

/** Makes every field show its problem. True if none has one. */
export function checkViews(views: readonly View[]): boolean {
  return fieldsOf(views).filter((field) => !field.check()).length === 0;
}
