import type { VaultPrompts } from '../../crypto/init.ts';
import { unlockWithPasskey } from '../../crypto/passkeys.ts';
import { hasCode, messageOf } from '../../protocol/errors.ts';
import type { TinguinManager } from '../../tinguin/manager.ts';
import { Links } from '../../tinguin/views/own-views.ts';
import { FreeDialog } from '../../tinguin/windows/free-dialog.ts';
import { Detours } from './detours.ts';
import { addPassword } from './fields.ts';
import { runPrompt } from './run-prompt.ts';
import { askPasskey } from './webauthn.ts';

/** Asks for the password. A passkey is asked for at the same moment, and the first answer counts. */
export async function askToUnlock(
  manager: TinguinManager,
  { submit, signal, mark, notice, vault }: Parameters<VaultPrompts['unlock']>[0],
  purpose: string,
): Promise<void> {
  const { passkeys = [] } = await vault.user();
  const dialog = new FreeDialog('Your keys are locked');
  const detours = new Detours(dialog);
  const opened = new AbortController();
  let touch = new AbortController();

  function tryPasskey(): void {
    touch.abort();
    touch = new AbortController();
    askPasskey(passkeys, touch.signal)
      .then((answer) => unlockWithPasskey(vault, answer))
      .then(
        () => opened.abort(),
        (error: unknown) => {
          if (!hasCode(error, 'declined')) dialog.setError(messageOf(error));
        },
      );
  }

  const ways = passkeys.length > 0 ? 'Use your passkey, or enter' : 'Enter';
  dialog.addText(notice ?? `${ways} your password ${purpose}.`);
  const password = addPassword(dialog);
  const forgot = detours.to(async () => {
    touch.abort();
    await (await import('./recovery.ts')).askToRecover({ manager, vault }, signal);
  });
  dialog.add(
    new Links({
      ...(passkeys.length > 0 && { 'Use passkey': tryPasskey }),
      'Forgot password?': forgot,
    }),
  );
  dialog.endDialog('Unlock', 'Cancel');

  function work(): Promise<void> {
    const typed = password.getValue();
    password.setValue('');
    return submit(typed);
  }
  const ending = AbortSignal.any(signal ? [signal, opened.signal] : [opened.signal]);
  if (passkeys.length > 0) tryPasskey();
  try {
    await detours.around(() =>
      runPrompt(manager, { dialog, mark, signal: ending, doing: 'Checking your password…', work }),
    );
  } catch (error) {
    if (!opened.signal.aborted) throw error;
  } finally {
    touch.abort();
  }
}
