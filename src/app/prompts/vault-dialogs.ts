import type { TinguinManager } from '../../tinguin/manager.ts';
import { Links } from '../../tinguin/views/own-views.ts';
import { FreeDialog } from '../../tinguin/windows/free-dialog.ts';
import type { VaultPrompts } from '../../vault/unlocking/index.ts';
import { Detours } from './detours.ts';
import { keepVault, lossWarning } from './persistence.ts';
import { runPrompt } from './run-prompt.ts';
import { addSetUp } from './set-up-dialog.ts';
import { askToUnlock } from './unlock-dialog.ts';

/** @internal */
export function promptsFor(manager: TinguinManager, purpose = 'to go on'): VaultPrompts {
  return {
    showState: (vault) => manager.store.setState({ vault }),

    async setUp({ submit, signal, vault }) {
      const dialog = new FreeDialog('First, set up a vault for your keys');
      const detours = new Detours(dialog);
      const restore = detours.to(async () =>
        (await import('./recovery.ts')).askToRestore({ manager, vault }, signal),
      );
      const answers = addSetUp(dialog, lossWarning(), new Links({ 'Restore a backup': restore }));
      const work = (): Promise<void> => submit(answers());
      await detours.around(() =>
        runPrompt(manager, { dialog, signal, doing: 'Making your vault…', work }),
      );
      keepVault();
    },

    unlock: (prompt) => askToUnlock(manager, prompt, purpose),

    async chooseKey({ choices }) {
      const { askForKey } = await import('./choose-key.ts');
      return askForKey(manager, { choices }, (choice) => Promise.resolve(choice));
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
