import { systemRandom } from '../../primitives/random.ts';
import { toBase64url } from '../../protocol/bytes.ts';
import { t } from '../../protocol/language/words.ts';
import type { TinguinManager } from '../../tinguin/manager.ts';
import { Links } from '../../tinguin/views/own-views.ts';
import { FreeDialog } from '../../tinguin/windows/free-dialog.ts';
import { deriveMark, seedProblem, type VaultPrompts } from '../../vault/unlocking/index.ts';
import { Detours } from './detours.ts';
import { addMark, addNewPassword } from './fields.ts';
import { keepVault, lossWarning } from './persistence.ts';
import { runPrompt } from './run-prompt.ts';

export type SetUpPrompt = Parameters<VaultPrompts['setUp']>[0];

/** Sets up a vault with a password, on one screen. `problem` says why no passkey was made. */
export async function askForPasswordVault(
  manager: TinguinManager,
  { submit, signal, vault }: SetUpPrompt,
  problem?: string,
): Promise<void> {
  const dialog = new FreeDialog(t('Choose a password for your keys'));
  const detours = new Detours(dialog);
  const warning = lossWarning();
  if (warning) dialog.addText(warning);
  const restore = detours.to(async () =>
    (await import('./recovery.ts')).askToRestore({ manager, vault }, signal),
  );
  dialog.add(new Links({ [t('Restore a backup')]: restore }));
  const password = addNewPassword(dialog);
  // Most people keep what is offered, so it has to be one that a fake window cannot guess.
  const mark = addMark(dialog, () => password.getValue(), await deriveMark(systemRandom(32)));
  // Translators: Random text that goes into the making of keys.
  const seed = dialog.addEditField(t('Seed'), '', false, true);
  seed.setHint(t('Optional. Keys typed at random add to the randomness.'));
  seed.setValidator((text) => (text === '' ? undefined : seedProblem(text))).isPrivate = true;
  dialog.endDialog(t('Create vault'), t('Cancel'));
  dialog.setError(problem);

  const work = (): Promise<void> =>
    submit({
      seed: seed.getValue() || toBase64url(systemRandom(32)),
      password: password.getValue(),
      mark: mark(),
    });
  await detours.around(() =>
    runPrompt(manager, { dialog, signal, doing: t('Making your vault…'), work }),
  );
  keepVault();
}
