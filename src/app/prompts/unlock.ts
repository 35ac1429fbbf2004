import { initVault, type VaultPrompts } from '../../vault/unlocking/index.ts';
import type { App } from '../context/app.ts';
import type { Occasion } from './occasion.ts';
import { askToSetUp } from './set-up.ts';
import { promptsFor } from './vault-dialogs.ts';

/** Makes or unlocks the app's vault, if need be. */
export function unlock(
  app: App,
  { signal, ...occasion }: Occasion & { signal: AbortSignal },
): Promise<void> {
  const prompts: VaultPrompts = {
    ...promptsFor(app.manager, occasion),
    setUp: (prompt) => askToSetUp(app, prompt, occasion),
  };
  return initVault(app.vault, prompts, signal);
}
