import { createStore, type StoreApi } from 'zustand/vanilla';
import { checkArgument } from '../../protocol/errors.ts';
import { View, type Answer, type Question } from './view.ts';

interface FieldState<Value> {
  value: Value;
  problem: string | undefined;
  hint?: string;
}

/** A view that asks for one answer. */
export abstract class Field<Value> extends View {
  readonly label: string;
  /** @internal */
  readonly store: StoreApi<FieldState<Value>>;
  /** @internal */
  mustInput: boolean;
  #validate: (() => string | undefined) | undefined;

  /** @internal */
  constructor(label: string, value: Value, mustInput: boolean) {
    super();
    checkArgument(typeof label === 'string', "A field's label is a string.");
    this.label = label;
    this.mustInput = mustInput;
    this.store = createStore<FieldState<Value>>(() => ({ value, problem: undefined }));
  }

  /** A line of help under the label. */
  setHint(hint: string): this {
    this.store.setState({ hint });
    return this;
  }

  /** @internal */
  abstract answer(): Answer;

  /** @internal What to tell the person if the field is empty, else undefined. */
  abstract missing(): string | undefined;

  /** @internal */
  override fields(): Question[] {
    return [this];
  }

  /** @internal */
  input(value: Value): void {
    this.store.setState({ value });
    if (this.store.getState().problem !== undefined) this.check();
  }

  /** @internal */
  check(): boolean {
    const problem = (this.mustInput ? this.missing() : undefined) ?? this.#validate?.();
    this.store.setState({ problem: problem || undefined });
    return !problem;
  }

  /** @internal */
  protected validateWith(validate: () => string | undefined): this {
    this.#validate = validate;
    return this;
  }

  /** @internal The label as a part of a sentence. */
  protected shortLabel(): string {
    return this.label.replace(/[\s:]+$/, '');
  }
}
