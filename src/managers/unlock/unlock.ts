import type { App } from '../app/app.ts';
import { promptsFor } from './vault-dialogs.ts';

/**
 * Makes or unlocks the app's vault, if need be.
 *
 * @param options.purpose Ends the sentence "Enter your password …".
 */
export function unlock(
  { manager, cryptoMan }: App,
  { signal, purpose }: { signal: AbortSignal; purpose?: string },
): Promise<void> {
  return cryptoMan.init({ prompts: promptsFor(manager, purpose), signal });
}
