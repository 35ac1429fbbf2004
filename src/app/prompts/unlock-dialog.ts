import { prepareStretching } from '../../primitives/argon2/password-key.ts';
import { hasCode, messageOf } from '../../protocol/errors.ts';
import type { TinguinManager } from '../../tinguin/manager.ts';
import { Links } from '../../tinguin/views/own-views.ts';
import { FreeDialog } from '../../tinguin/windows/free-dialog.ts';
import { unlockWithPasskey, type VaultPrompts } from '../../vault/unlocking/index.ts';
import { Detours } from './detours.ts';
import { addNewPassword, addPassword } from './fields.ts';
import { runPrompt } from './run-prompt.ts';
import { askPasskey } from './webauthn.ts';

type UnlockPrompt = Parameters<VaultPrompts['unlock']>[0];

function askForOwnPassword(
  manager: TinguinManager,
  { submit, signal, mark }: UnlockPrompt,
  first: string,
  user: string | undefined,
): Promise<void> {
  const dialog = new FreeDialog('Choose your own password');
  dialog.addText(
    'An officer knows the first one. Only you will know this one, so only you can open your keys.',
  );
  const password = addNewPassword(dialog, { labels: ['New password', 'Repeat new password'] });
  dialog.endDialog('Save password', 'Cancel');
  const work = (): Promise<void> => submit(first, { user, newPassword: password.getValue() });
  return runPrompt(manager, { dialog, mark, signal, doing: 'Making your keys…', work });
}

/** Asks for the password. A passkey is asked for at the same moment, and the first answer counts. */
export async function askToUnlock(
  manager: TinguinManager,
  prompt: UnlockPrompt,
  purpose: string,
): Promise<void> {
  const { submit, signal, mark, notice, users, vault } = prompt;
  const passkeys = (await vault.possibleUsers()).flatMap((user) => user.passkeys ?? []);
  prepareStretching();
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
  const who = users.length > 1 ? dialog.addPopupGroup(users, 'User') : undefined;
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

  let firstPassword: string | undefined;
  async function work(): Promise<void> {
    const typed = password.getValue();
    password.setValue('');
    await submit(typed, { user: who?.selected() }).catch((error: unknown) => {
      if (!hasCode(error, 'first-password')) throw error;
      firstPassword = typed;
    });
  }
  const ending = AbortSignal.any(signal ? [signal, opened.signal] : [opened.signal]);
  if (passkeys.length > 0 && !who) tryPasskey();
  try {
    await detours.around(() =>
      runPrompt(manager, { dialog, mark, signal: ending, doing: 'Checking your password…', work }),
    );
  } catch (error) {
    if (!opened.signal.aborted) throw error;
  } finally {
    touch.abort();
  }
  if (firstPassword !== undefined)
    await askForOwnPassword(manager, prompt, firstPassword, who?.selected());
}
