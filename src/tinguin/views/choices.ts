import { checkArgument } from '../../protocol/errors.ts';
import { t } from '../../protocol/language/words.ts';
import { Field } from './field.ts';
import { isList } from './view.ts';

/** Top to bottom, or left to right. */
export type Alignment = 'NORTHSOUTH' | 'WESTEAST';

const NONE = -1;

/** A choice of one among the caller's elements, each labelled by its `toString()`. */
export abstract class Choice<T> extends Field<number> {
  static readonly NORTHSOUTH = 'NORTHSOUTH';
  static readonly WESTEAST = 'WESTEAST';

  /** @internal */
  readonly labels: readonly string[];
  /** @internal */
  readonly alignment: Alignment;
  /** @internal Whether `label` is shown, or only names the answer. */
  readonly titled: boolean;
  /** @internal A colour to show beside each label. */
  swatches: readonly string[] | undefined;
  readonly #elements: readonly T[];

  /** @internal */
  constructor(name: string, title: string | undefined, elements: readonly T[], alignment: string) {
    super(title ?? name, 0, false);
    checkArgument(
      isList(elements) && elements.length > 0,
      `A ${name} needs an array with at least one element.`,
    );
    checkArgument(
      alignment === 'NORTHSOUTH' || alignment === 'WESTEAST',
      'An alignment is NORTHSOUTH or WESTEAST.',
    );
    this.#elements = [...elements];
    this.labels = elements.map(String);
    this.alignment = alignment;
    this.titled = Boolean(title);
  }

  /** The element itself, not its label. */
  selected(): T | undefined {
    return this.#elements[this.store.getState().value];
  }

  /** Selects one of the elements, or none. */
  select(element: T | undefined): this {
    const index = element === undefined ? NONE : this.#elements.indexOf(element);
    checkArgument(element === undefined || index !== NONE, 'Select one of the elements.');
    this.input(index);
    return this;
  }

  /** Blocks the left button while nothing is selected. */
  setMustInput(mustInput: boolean): this {
    this.mustInput = mustInput;
    return this;
  }

  /** A message from `validate` blocks the left button, and is shown at the group. */
  setValidator(validate: (selected: T | undefined) => string | undefined): this {
    return this.validateWith(() => validate(this.selected()));
  }

  /** @internal */
  answer(): string | null {
    return this.labels[this.store.getState().value] ?? null;
  }

  /** @internal */
  missing(): string | undefined {
    if (this.answer() !== null) return undefined;
    return this.titled
      ? t('Make a choice for “{label}”.', { label: this.shortLabel() })
      : t('Make a choice.');
  }
}

/** A row or column of buttons, of which one stays pressed. At first, none is. */
export class ButtonGroup<T = unknown> extends Choice<T> {
  /** @internal */
  readonly kind = 'ButtonGroup';

  constructor(elements: readonly T[], alignment: Alignment = 'WESTEAST', title?: string) {
    super('ButtonGroup', title, elements, alignment);
    this.select(undefined);
  }
}

/** Radio buttons under a title. At first, the first is selected. */
export class RadioGroup<T = unknown> extends Choice<T> {
  /** @internal */
  readonly kind = 'RadioGroup';

  constructor(title: string, elements: readonly T[], alignment: Alignment = 'NORTHSOUTH') {
    super('RadioGroup', title, elements, alignment);
  }
}

/** A drop-down list. At first, the first element is selected. */
export class PopupGroup<T = unknown> extends Choice<T> {
  /** @internal */
  readonly kind = 'PopupGroup';

  constructor(elements: readonly T[], title?: string) {
    super('PopupGroup', title, elements, 'NORTHSOUTH');
  }
}
