import { MIN_SEED_CHARACTERS } from '../../protocol/limits.ts';
import { MARK_COLOUR_NAMES } from '../../protocol/mark.ts';
import type { Links } from '../../tinguin/views/own-views.ts';
import type { FreeDialog } from '../../tinguin/windows/free-dialog.ts';
import { seedProblem, type VaultSetUp } from '../../vault/unlocking/index.ts';
import { addMark, addNewPassword } from './fields.ts';

/** Set-up, on one screen. */
export function addSetUp(
  dialog: FreeDialog,
  warning: string | undefined,
  links: Links,
): () => VaultSetUp {
  if (warning) dialog.addText(warning);
  dialog.add(links);
  const seed = dialog.addEditField('Seed', '', true, true);
  seed.setHint(`Type ${MIN_SEED_CHARACTERS} or more keys at random. You may forget them.`);
  seed.setValidator(seedProblem).isPrivate = true;
  const password = addNewPassword(dialog);
  // Most people keep what is offered, so a fixed default would be a colour that a fake can guess.
  const [draw = 0] = crypto.getRandomValues(new Uint8Array(1));
  const mark = addMark(dialog, password, MARK_COLOUR_NAMES[draw % MARK_COLOUR_NAMES.length]);
  dialog.endDialog('Create vault', 'Cancel');
  return () => ({ seed: seed.getValue(), password: password.getValue(), mark: mark() });
}
