// Fields that several of the vault's prompts have.
import { msg, t } from '../../protocol/language/words.ts';
import { MIN_PASSWORD_CHARACTERS } from '../../protocol/limits.ts';
import { MARK_COLOURS, type MarkColour, type SecurityMark } from '../../protocol/mark.ts';
import type { PasswordField } from '../../tinguin/views/fields.ts';
import type { FreeDialog } from '../../tinguin/windows/free-dialog.ts';
import {
  CALM_COLOURS,
  passwordProblem,
  phraseProblem,
  samePassword,
} from '../../vault/unlocking/index.ts';

export function addPassword(dialog: FreeDialog, isRequired = true): PasswordField {
  const field = dialog.addPasswordField(t('Password'), '', isRequired, true);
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
    labels = [t('Password'), t('Repeat password')],
    hint = t('{min} or more characters. No one can reset it for you.', {
      min: MIN_PASSWORD_CHARACTERS,
    }),
    isOptional,
  } = options;
  const first = dialog.addPasswordField(labels[0], '', !isOptional, true).setHint(hint);
  const repeated = dialog.addPasswordField(labels[1], '', !isOptional, true);
  first.autocomplete = repeated.autocomplete = 'new-password';
  first.setValidator((text) => (text === '' && isOptional?.() ? undefined : passwordProblem(text)));
  repeated.setValidator((text) =>
    samePassword(text, first.getValue()) ? undefined : t('The two passwords differ.'),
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

const COLOUR_LABELS: Record<MarkColour, string> = {
  red: msg('red'),
  // Translators: A colour.
  orange: msg('orange'),
  // Translators: A colour.
  olive: msg('olive'),
  green: msg('green'),
  // Translators: A colour.
  teal: msg('teal'),
  blue: msg('blue'),
  purple: msg('purple'),
  pink: msg('pink'),
};

export function addMark(
  dialog: FreeDialog,
  password: () => string,
  offered: SecurityMark,
): () => SecurityMark {
  const phrase = dialog.addEditField(t('Security phrase'), offered.phrase, true, true);
  phrase.setHint(t('TINGUIN always shows it. A fake window cannot.'));
  phrase.setValidator((text) => phraseProblem(text, password())).isPrivate = true;
  const options = CALM_COLOURS.map((colour) => ({
    colour,
    toString: () => t(COLOUR_LABELS[colour]),
  }));
  const optionFor = (wanted: MarkColour): (typeof options)[number] | undefined =>
    options.find(({ colour }) => colour === wanted);
  const colours = dialog.addRadioGroup(t('Colour'), options, 'WESTEAST');
  colours.select(optionFor(offered.colour) ?? optionFor('blue'));
  colours.swatches = CALM_COLOURS.map((colour) => MARK_COLOURS[colour]);
  return () => ({ phrase: phrase.getValue(), colour: colours.selected()?.colour ?? 'blue' });
}
