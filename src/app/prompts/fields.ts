// Fields that several of the vault's prompts have.
import { MIN_PASSWORD_CHARACTERS } from '../../protocol/limits.ts';
import {
  MARK_COLOUR_NAMES,
  MARK_COLOURS,
  type MarkColour,
  type SecurityMark,
} from '../../protocol/mark.ts';
import type { PasswordField } from '../../tinguin/views/fields.ts';
import type { FreeDialog } from '../../tinguin/windows/free-dialog.ts';
import { passwordProblem, phraseProblem, samePassword } from '../../vault/unlocking/index.ts';

export function addPassword(dialog: FreeDialog, label = 'Password'): PasswordField {
  const field = dialog.addPasswordField(label, '', true, true);
  field.autocomplete = 'current-password';
  return field;
}

interface NewPassword {
  labels?: [first: string, repeated: string];
  hint?: string;
  /** Says whether it may be left empty. */
  isOptional?: () => boolean;
}

/** A password typed twice, with a word on its strength. */
export function addNewPassword(dialog: FreeDialog, options: NewPassword = {}): PasswordField {
  const {
    labels = ['Password', 'Repeat password'],
    hint = `${MIN_PASSWORD_CHARACTERS} or more characters. No one can reset it for you.`,
    isOptional,
  } = options;
  const first = dialog.addPasswordField(labels[0], '', !isOptional, true).setHint(hint);
  const repeated = dialog.addPasswordField(labels[1], '', !isOptional, true);
  first.autocomplete = repeated.autocomplete = 'new-password';
  first.setValidator((text) => (text === '' && isOptional?.() ? undefined : passwordProblem(text)));
  repeated.setValidator((text) =>
    samePassword(text, first.getValue()) ? undefined : 'The two passwords differ.',
  );

  async function rate(): Promise<void> {
    const { describeStrength } = await import('./strength.ts');
    const text = first.getValue();
    first.setHint(passwordProblem(text) ? hint : describeStrength(text));
  }
  first.store.subscribe(({ value }, before) => {
    // A hint that fails to load is no reason to stop.
    if (value !== before.value) rate().catch(() => undefined);
  });
  return first;
}

export function addMark(
  dialog: FreeDialog,
  password: PasswordField,
  colour: MarkColour | undefined,
): () => SecurityMark {
  const phrase = dialog.addEditField('Security phrase', '', true, true);
  phrase.setHint('TINGUIN always shows it. A fake window cannot.');
  phrase.setValidator((text) => phraseProblem(text, password.getValue())).isPrivate = true;
  const colours = dialog.addRadioGroup('Colour', MARK_COLOUR_NAMES, 'WESTEAST').select(colour);
  colours.swatches = Object.values(MARK_COLOURS);
  return () => ({ phrase: phrase.getValue(), colour: colours.selected() ?? 'blue' });
}
