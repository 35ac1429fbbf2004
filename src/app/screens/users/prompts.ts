import { FreeDialog } from '../../../tinguin/windows/free-dialog.ts';
import { nameProblem } from '../../../vault/keys/index.ts';
import { FIRST_USER, recordKindsOf, userServices } from '../../../vault/users/index.ts';
import { addNewPassword } from '../../prompts/fields.ts';
import { askFirstInEnglish, runEnglishPrompt } from '../parts/ask.ts';
import { counted } from '../parts/controls.tsx';
import type { ScreenProps } from '../parts/screen-props.ts';

/** Resolves with the new user's name. */
export async function askToAdd({ app: { manager, vault }, session }: ScreenProps): Promise<string> {
  const users = userServices(vault);
  const dialog = new FreeDialog('Add a user');
  const name = dialog.addEditField('Name', '', true, true).setValidator(nameProblem);
  const password = addNewPassword(dialog, {
    labels: ['First password', 'Repeat first password'],
    hint: 'Tell it to them. They replace it when they first log in.',
  });
  const isOfficer = dialog.addCheckBox('A crypto officer, who can add, limit and delete users');
  if (vault.state.getState().users?.join() === FIRST_USER.name) {
    dialog.addText(
      `From now on, unlocking asks who it is. You are “${FIRST_USER.name}”, until you rename yourself.`,
    );
  }
  dialog.endDialog('Add user', 'Cancel');
  const work = (): Promise<void> =>
    users.createUser(
      name.getValue(),
      isOfficer.getValue() ? 'officer' : 'user',
      password.getValue(),
    );
  await runEnglishPrompt(manager, { dialog, signal: session.signal, doing: 'Adding…', work });
  return name.getValue().trim();
}

export function askToRename({ app, session }: ScreenProps, old: string): Promise<void> {
  const dialog = new FreeDialog('Rename the user');
  const name = dialog.addEditField('Name', old, true, true).setValidator(nameProblem);
  dialog.endDialog('Rename', 'Cancel');
  const work = (): Promise<void> => userServices(app.vault).renameUser(old, name.getValue());
  return runEnglishPrompt(app.manager, { dialog, signal: session.signal, doing: 'Saving…', work });
}

const NOUNS = {
  key: 'key',
  'file-key': 'file key',
  site: 'site key',
  receipt: 'receipt',
  certificate: 'certificate',
};

export async function askToDelete({ app, session }: ScreenProps, name: string): Promise<void> {
  const { vault } = app;
  const kinds = await recordKindsOf(vault, name);
  const counts = Object.entries(NOUNS).map(([kind, noun]) =>
    counted(kinds.filter((each) => each === kind).length, noun),
  );
  const text = `This deletes, for good, their ${new Intl.ListFormat('en-GB').format(counts)}. Only a backup of their own can bring those back.`;
  await askFirstInEnglish(
    app,
    { title: `Delete “${name}”?`, text, button: 'Delete user', signal: session.signal },
    () => userServices(vault).deleteUser(name),
  );
}
