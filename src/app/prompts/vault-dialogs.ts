import type { TinguinManager } from '../../tinguin/manager.ts';
import type { VaultPrompts } from '../../vault/unlocking/index.ts';

import { askToUnlock } from './unlock-dialog.ts';
import { askForPasswordVault } from './password-set-up.ts';
import type { Occasion } from './occasion.ts';

/** @internal */
export function promptsFor(manager: TinguinManager, occasion: Occasion = {}): VaultPrompts {
  return {
    showState: (vault) => manager.store.setState({ vault }),

    // The library offers only password set-up, because calls such as `createBackup` need a
    // password.
    setUp: (prompt) => askForPasswordVault(manager, prompt),

    unlock: (prompt) => askToUnlock(manager, prompt, occasion),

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
