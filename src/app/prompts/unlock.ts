import { initVault } from '../../vault/unlocking/index.ts';
import type { App } from '../context/app.ts';
import { promptsFor } from './vault-dialogs.ts';

/**
 * Makes or unlocks the app's vault, if need be.
 *
 * @param options.purpose Ends the sentence "Enter your password …".
 */
export function unlock(
  { manager, vault }: App,
  { signal, purpose }: { signal: AbortSignal; purpose?: string },
): Promise<void> {
  return initVault(vault, promptsFor(manager, purpose), signal);
}
