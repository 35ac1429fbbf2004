import { FreeDialog } from '../../../tinguin/windows/free-dialog.ts';
import { addPasskey, changeMark, changePassword } from '../../../vault/unlocking/index.ts';
import type { App } from '../../context/app.ts';
import { addMark, addNewPassword, addPassword } from '../../prompts/fields.ts';
import { runPrompt } from '../../prompts/run-prompt.ts';
import { enrolPasskey } from '../../prompts/webauthn.ts';

export async function askForNewPassword(
  { manager, vault }: App,
  signal: AbortSignal,
): Promise<void> {
  const dialog = new FreeDialog('Change your password');
  const old = addPassword(dialog);
  const next = addNewPassword(dialog, { labels: ['New password', 'Repeat new password'] });
  dialog.endDialog('Change password', 'Cancel');
  const work = (): Promise<void> => changePassword(vault, old.getValue(), next.getValue());
  await runPrompt(manager, { dialog, signal, doing: 'Changing your password…', work });
  manager.setStatusText('Your password is changed. Backups keep the one that they were made with.');
}

export async function askForNewMark({ manager, vault }: App, signal: AbortSignal): Promise<void> {
  const dialog = new FreeDialog('Change your security mark');
  const password = addPassword(dialog);
  const mark = addMark(dialog, password, vault.state.getState().mark?.colour);
  dialog.endDialog('Change mark', 'Cancel');
  const work = (): Promise<void> => changeMark(vault, password.getValue(), mark());
  await runPrompt(manager, { dialog, signal, doing: 'Saving…', work });
  manager.setStatusText('Your security mark is changed.');
}

export async function askForPasskey({ manager, vault }: App, signal: AbortSignal): Promise<void> {
  const dialog = new FreeDialog('Add a passkey');
  dialog.addText(
    'Your device will ask twice: to make the passkey, and to prove that it can unlock.',
  );
  const password = addPassword(dialog);
  dialog.endDialog('Add passkey', 'Cancel');
  const work = (): Promise<void> =>
    addPasskey(vault, password.getValue(), (salt, others) =>
      enrolPasskey(salt, others, signal, vault.state.getState().user),
    );
  await runPrompt(manager, { dialog, signal, doing: 'Waiting for your device…', work });
  manager.setStatusText('Your passkey can unlock the vault now. The password still works too.');
}
