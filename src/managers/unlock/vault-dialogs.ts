import type { VaultPrompts } from '../../crypto/cryptoman.ts';
import type { TinguinManager } from '../../tinguin/manager.ts';
import { FreeDialog } from '../../tinguin/windows/free-dialog.ts';
import { keepVault, lossWarning } from './persistence.ts';
import { runPrompt } from './run-prompt.ts';
import { setUpDialog } from './set-up-dialog.ts';

/** @internal */
export function promptsFor(manager: TinguinManager, purpose = 'to go on'): VaultPrompts {
  return {
    showState: (vault) => manager.store.setState({ vault }),

    async setUp({ submit, signal }) {
      const { dialog, answers } = setUpDialog(lossWarning());
      const work = (): Promise<void> => submit(answers());
      await runPrompt(manager, { dialog, signal, doing: 'Making your vault…', work });
      keepVault();
    },

    async unlock({ submit, signal, mark, notice }) {
      const dialog = new FreeDialog('Your keys are locked');
      dialog.addText(notice ?? `Enter your password ${purpose}.`);
      const password = dialog.addPasswordField('Password', '', true, true);
      password.autocomplete = 'current-password';
      dialog.endDialog('Unlock', 'Cancel');
      await runPrompt(manager, {
        dialog,
        mark,
        signal,
        doing: 'Checking your password…',
        work() {
          const typed = password.getValue();
          password.setValue('');
          return submit(typed);
        },
      });
    },
  };
}

/**
 * CryptoMan's set-up and password prompts, as FreeDialogs above all of a manager's sessions. They
 * also put the person's mark and the lock state into the manager's chrome. If the person cancels,
 * `init` rejects with `declined`.
 *
 * ```ts
 * await CryptoMan.init({ prompts: vaultDialogs(TinguinManager) });
 * ```
 */
export function vaultDialogs(manager: TinguinManager): VaultPrompts {
  return promptsFor(manager);
}
