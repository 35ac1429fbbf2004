import {
  passwordProblem,
  phraseProblem,
  samePassword,
  seedProblem,
  type VaultSetUp,
} from '../../crypto/set-up.ts';
import { MIN_PASSWORD_CHARACTERS, MIN_SEED_CHARACTERS } from '../../protocol/limits.ts';
import { MARK_COLOUR_NAMES, MARK_COLOURS } from '../../protocol/mark.ts';
import { FreeDialog } from '../../tinguin/windows/free-dialog.ts';

/** Set-up, on one screen. */
export function setUpDialog(warning: string | undefined): {
  dialog: FreeDialog;
  answers: () => VaultSetUp;
} {
  const dialog = new FreeDialog('First, set up a vault for your keys');
  if (warning) dialog.addText(warning);

  const seed = dialog.addEditField('Seed', '', true, true);
  seed.setHint(`Type ${MIN_SEED_CHARACTERS} or more keys at random. You may forget them.`);
  seed.setValidator(seedProblem).isPrivate = true;

  const password = dialog.addPasswordField('Password', '', true, true);
  password.setHint(`${MIN_PASSWORD_CHARACTERS} or more characters. No one can reset it for you.`);
  password.setValidator(passwordProblem);

  const repeated = dialog.addPasswordField('Repeat password', '', true, true);
  repeated.setValidator((text) =>
    samePassword(text, password.getValue()) ? undefined : 'The two passwords differ.',
  );
  password.autocomplete = repeated.autocomplete = 'new-password';

  const phrase = dialog.addEditField('Security phrase', '', true, true);
  phrase.setHint('TINGUIN always shows it. A fake window cannot.');
  phrase.setValidator((text) => phraseProblem(text, password.getValue())).isPrivate = true;

  const colour = dialog.addRadioGroup('Colour', MARK_COLOUR_NAMES, 'WESTEAST');
  colour.swatches = Object.values(MARK_COLOURS);
  // Most people keep what is offered, so a fixed default would be a colour that a fake can guess.
  const [draw = 0] = crypto.getRandomValues(new Uint8Array(1));
  colour.select(MARK_COLOUR_NAMES[draw % MARK_COLOUR_NAMES.length]);

  dialog.endDialog('Create vault', 'Cancel');
  return {
    dialog,
    answers: () => ({
      seed: seed.getValue(),
      password: password.getValue(),
      mark: { phrase: phrase.getValue(), colour: colour.selected() ?? 'blue' },
    }),
  };
}
