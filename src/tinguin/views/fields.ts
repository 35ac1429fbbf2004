import { checkArgument } from '../../protocol/errors.ts';
import { t } from '../../protocol/language/words.ts';
import { Field } from './field.ts';

/** A field whose answer is the value that the person sets. */
abstract class ValueField<Value extends string | boolean> extends Field<Value> {
  /** Returns the field's current value. */
  getValue(): Value {
    return this.store.getState().value;
  }

  /** Replaces the field's value. */
  setValue(value: Value): this {
    const type = typeof this.getValue();
    checkArgument(typeof value === type, `This field's value is a ${type}.`);
    this.input(value);
    return this;
  }

  /**
   * Sets a check for the value. If `validate` returns a message, the message is shown at the field,
   * and the dialog cannot be submitted with its left button.
   */
  setValidator(validate: (value: Value) => string | undefined): this {
    return this.validateWith(() => validate(this.getValue()));
  }

  /** @internal */
  answer(): Value {
    return this.getValue();
  }
}

/** One line of text. */
export class EditField extends ValueField<string> {
  /** @internal */
  readonly kind: 'EditField' | 'PasswordField' | 'TextArea' = 'EditField';
  /** @internal */
  readonly wantsKeyEvents: boolean;
  /** @internal A token of HTML's `autocomplete` attribute. */
  autocomplete = 'off';
  /** @internal Kept from spell checkers, as a PasswordField's text is. */
  isPrivate = false;

  /**
   * @param text The label.
   * @param edittext The text to begin with.
   * @param mustInput Blocks the left button while the field is empty.
   * @param wantsKeyEvents Enter presses the left button, and Escape the right.
   */
  constructor(
    text: string,
    edittext: string = '',
    mustInput: boolean = false,
    wantsKeyEvents: boolean = false,
  ) {
    super(text, edittext, mustInput);
    checkArgument(typeof edittext === 'string', "A field's text is a string.");
    this.wantsKeyEvents = wantsKeyEvents;
  }

  /** @internal */
  missing(): string | undefined {
    const typed = this.kind === 'PasswordField' ? this.getValue() : this.getValue().trim();
    return typed === '' ? t('Fill in “{label}”.', { label: this.shortLabel() }) : undefined;
  }
}

/** An EditField that hides its text, until the person asks to see it. */
export class PasswordField extends EditField {
  /** @internal */
  override readonly kind = 'PasswordField';
}

/** An EditField of several lines. */
export class TextArea extends EditField {
  /** @internal */
  override readonly kind = 'TextArea';

  constructor(text: string, edittext?: string, mustInput?: boolean) {
    super(text, edittext, mustInput, false);
  }
}

/** A labelled box that the person can tick. Its value is true while it is ticked. */
export class CheckBox extends ValueField<boolean> {
  /** @internal */
  readonly kind = 'CheckBox';

  /** @param mustInput Blocks the left button until the box is ticked. */
  constructor(text: string, checked: boolean = false, mustInput: boolean = false) {
    super(text, checked, mustInput);
  }

  /** @internal */
  missing(): string | undefined {
    return this.getValue() ? undefined : t('Tick “{label}”.', { label: this.shortLabel() });
  }
}
