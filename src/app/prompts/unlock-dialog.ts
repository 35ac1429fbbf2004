import { prepareStretching } from '../../primitives/argon2/password-key.ts';
import { hasCode } from '../../protocol/errors.ts';
import { t } from '../../protocol/language/words.ts';
import type { TinguinManager } from '../../tinguin/manager.ts';
import { Links, Ways } from '../../tinguin/views/own-views.ts';
import { FreeDialog } from '../../tinguin/windows/free-dialog.ts';
import { unlockWithPasskey, type VaultPrompts } from '../../vault/unlocking/index.ts';
import { Attempts } from './attempts.ts';
import { Detours } from './detours.ts';
import { addNewPassword, addPassword } from './fields.ts';
import type { Occasion } from './occasion.ts';
import { runPrompt } from './run-prompt.ts';
import { askAnyPasskey, askPasskey, canUsePasskeys } from './webauthn.ts';

type UnlockPrompt = Parameters<VaultPrompts['unlock']>[0];

function askForOwnPassword(
  manager: TinguinManager,
  { submit, signal, mark }: UnlockPrompt,
  first: string,
  user: string | undefined,
): Promise<void> {
  const dialog = new FreeDialog(t('Choose your own password'));
  dialog.addText(
    t(
      'An officer knows the first one. Only you will know this one, so only you can open your keys.',
    ),
  );
  const password = addNewPassword(dialog, {
    labels: [t('New password'), t('Repeat new password')],
  });
  dialog.endDialog(t('Save password'), t('Cancel'));
  const work = (): Promise<void> => submit(first, { user, newPassword: password.getValue() });
  return runPrompt(manager, { dialog, mark, signal, doing: t('Making your keys…'), work });
}

/** Asks for a passkey, the password, or both at the same moment. The first answer counts. */
export async function askToUnlock(
  manager: TinguinManager,
  prompt: UnlockPrompt,
  { purpose, takeOtherPasskey }: Occasion,
): Promise<void> {
  const { submit, signal, mark, notice, users, vault } = prompt;
  const [possible, hasPasskeys] = await Promise.all([vault.possibleUsers(), canUsePasskeys()]);
  const passkeys = possible.flatMap((user) => user.passkeys ?? []);
  const hasPassword = possible.some(({ kdf }) => kdf);
  if (hasPassword) prepareStretching();
  const dialog = new FreeDialog(t('Your keys are locked'));
  const [detours, attempts] = [new Detours(dialog), new Attempts<void>(dialog)];

  const attempt = (ask: typeof askPasskey) => (): void =>
    attempts.start(async (touch) => {
      const answer = await ask(passkeys, touch);
      await unlockWithPasskey(vault, answer).catch((refusal: unknown) => {
        if (!takeOtherPasskey || !hasCode(refusal, 'no-key', 'wrong-password')) throw refusal;
        return takeOtherPasskey(answer, refusal);
      });
    });
  const [tryOwn, tryAny] = [attempt(askPasskey), attempt(askAnyPasskey)];
  // A passkey of format 1 may not be discoverable, so it has to be named.
  const hasOlder = passkeys.some(({ salt }) => salt);

  const way =
    passkeys.length === 0
      ? t('Enter your password to go on.')
      : hasPassword
        ? t('Use your passkey or your password to go on.')
        : t('Use your passkey to go on.');
  dialog.addText(notice ?? (purpose ? `${purpose} ${way}` : way));
  if (passkeys.length > 0) {
    dialog.add(
      new Ways(
        [{ label: t('Use my passkey'), take: takeOtherPasskey && !hasOlder ? tryAny : tryOwn }],
        !hasPassword,
      ),
    );
  }
  const who = hasPassword && users.length > 1 ? dialog.addPopupGroup(users, t('User')) : undefined;
  const password = hasPassword ? addPassword(dialog) : undefined;
  const recover = detours.to(async () => {
    attempts.stop();
    await (await import('./recovery.ts')).askToRecover({ manager, vault }, signal);
  });
  const forGuests = takeOtherPasskey && hasPasskeys && (passkeys.length === 0 || hasOlder);
  dialog.add(
    new Links({
      [hasPassword ? t('Forgot password?') : t('Lost your passkey?')]: recover,
      ...(forGuests && { [hasOlder ? t('Use another passkey') : t('Use my passkey')]: tryAny }),
    }),
  );
  if (password) dialog.endDialog(t('Unlock'), t('Cancel'));
  else dialog.endWithCancel();

  let firstPassword: string | undefined;
  async function work(): Promise<void> {
    attempts.stop();
    const typed = password?.getValue() ?? '';
    password?.setValue('');
    await submit(typed, { user: who?.selected() }).catch((error: unknown) => {
      if (!hasCode(error, 'first-password')) throw error;
      firstPassword = typed;
    });
  }
  if (passkeys.length > 0 && !who) tryOwn();
  await attempts.beside(signal, (ending) =>
    detours.around(() =>
      runPrompt(manager, {
        dialog,
        mark,
        signal: ending,
        doing: t('Checking your password…'),
        work,
      }),
    ),
  );
  if (firstPassword !== undefined)
    await askForOwnPassword(manager, prompt, firstPassword, who?.selected());
}
