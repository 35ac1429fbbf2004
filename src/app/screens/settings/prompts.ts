import { msg, t } from '../../../protocol/language/words.ts';
import { FreeDialog } from '../../../tinguin/windows/free-dialog.ts';
import {
  addPasskey,
  changeMark,
  changePassword,
  removePasskey,
  removePassword,
  retireAllRoots,
  type PasskeyInfo,
} from '../../../vault/unlocking/index.ts';
import type { Proof } from '../../../vault/vault.ts';
import type { App } from '../../context/app.ts';
import { addMark, addNewPassword } from '../../prompts/fields.ts';
import { addProof } from '../../prompts/proof.ts';
import { runPrompt } from '../../prompts/run-prompt.ts';
import { askAnyPasskey, PasskeyMaker } from '../../prompts/webauthn.ts';

interface Change {
  title: string;
  text: string;
  /** What the person has to tick first. */
  tick?: string;
  button: string;
  doing?: string;
  onlyPasskey?: boolean;
  work: (proof: Proof) => Promise<void>;
  done: string;
}

/** Says what a change means, and makes it after a fresh unlock. */
async function askToChange(
  { manager, vault }: App,
  signal: AbortSignal,
  change: Change,
): Promise<void> {
  const { title, text, tick, button, doing = t('Saving…'), onlyPasskey, work, done } = change;
  const dialog = new FreeDialog(title);
  dialog.addText(text);
  if (tick) dialog.addCheckBox(tick, false, true);
  const proof = await addProof(dialog, vault, signal, { onlyPasskey });
  dialog.endDialog(button, t('Cancel'));
  await runPrompt(manager, { dialog, signal, doing, work: async () => work(await proof.take()) });
  manager.setStatusText(done);
}

export async function askForNewPassword(
  { manager, vault }: App,
  signal: AbortSignal,
): Promise<void> {
  const isChange = (await vault.user()).kdf !== undefined;
  const dialog = new FreeDialog(isChange ? t('Change your password') : t('Add a password'));
  const proof = await addProof(dialog, vault, signal);
  const next = addNewPassword(dialog, { labels: [t('New password'), t('Repeat new password')] });
  dialog.endDialog(isChange ? t('Change password') : t('Add password'), t('Cancel'));
  const work = async (): Promise<void> =>
    changePassword(vault, await proof.take(), next.getValue());
  await runPrompt(manager, { dialog, signal, doing: t('Saving your password…'), work });
  manager.setStatusText(
    isChange
      ? t('Your password is changed. Backups keep the one that they were made with.')
      : t('Your password unlocks your keys in this browser now.'),
  );
}

export function askToRemovePassword(app: App, signal: AbortSignal): Promise<void> {
  return askToChange(app, signal, {
    title: t('Remove your password?'),
    text: t('Only a passkey will unlock your keys. Backups keep their own passwords.'),
    button: t('Remove password'),
    // Asking for the passkey proves that it works, before it becomes the only way to unlock.
    onlyPasskey: true,
    work: (proof) => removePassword(app.vault, proof),
    done: t('Your password is removed.'),
  });
}

export async function askForNewMark({ manager, vault }: App, signal: AbortSignal): Promise<void> {
  const dialog = new FreeDialog(t('Change your security mark'));
  const proof = await addProof(dialog, vault, signal);
  const mark = addMark(
    dialog,
    proof.typed,
    vault.state.getState().mark ?? { phrase: '', colour: 'blue' },
  );
  dialog.endDialog(t('Change mark'), t('Cancel'));
  const work = async (): Promise<void> => changeMark(vault, await proof.take(), mark());
  await runPrompt(manager, { dialog, signal, doing: t('Saving…'), work });
  manager.setStatusText(t('Your security mark is changed in this browser.'));
}

const ADDED = msg('Your passkey unlocks your keys now.');

export async function askForPasskey(app: App, signal: AbortSignal): Promise<void> {
  const { vault } = app;
  const button = t('Add passkey');
  const maker = new PasskeyMaker(
    button,
    (await vault.user()).passkeys,
    vault.state.getState().user,
  );
  await askToChange(app, signal, {
    title: t('Add a passkey'),
    text: t(
      'It unlocks with your fingerprint, face or screen lock. If it is synced, it also brings your keys for sites to your other devices.',
    ),
    button,
    doing: t('Waiting for your device…'),
    work: (proof) => addPasskey(vault, proof, () => maker.make(signal)),
    done: t(ADDED),
  });
}

export function askToJoinPasskey(app: App, signal: AbortSignal): Promise<void> {
  return askToChange(app, signal, {
    title: t('Add a passkey that you have'),
    text: t(
      "Whoever holds that passkey can unlock everything here, and sites will come to accept its keys as yours. Never add someone else's, or one that a site or a caller tells you to.",
    ),
    tick: t('The passkey is mine alone'),
    button: t('Add passkey'),
    doing: t('Waiting for your device…'),
    work: (proof) =>
      addPasskey(app.vault, proof, ({ passkeys = [] }) => askAnyPasskey(passkeys, signal)),
    done: t(ADDED),
  });
}

export function askToRemovePasskey(
  app: App,
  signal: AbortSignal,
  { id, root }: PasskeyInfo,
): Promise<void> {
  return askToChange(app, signal, {
    title: t('Remove this passkey?'),
    text: root
      ? t(
          'It will no longer unlock your keys in this browser. Whoever has it can still sign as you, until each site has moved to your new keys. That happens when you next sign there. Make a new backup afterwards.',
        )
      : t('It will no longer unlock your keys in this browser.'),
    button: t('Remove passkey'),
    work: (proof) => removePasskey(app.vault, proof, id),
    done: t('The passkey is removed.'),
  });
}

export function askToRetireKeys(app: App, signal: AbortSignal): Promise<void> {
  return askToChange(app, signal, {
    title: t('Retire your keys for sites?'),
    text: t(
      'Do this if someone may have a backup and its password. You get new keys, and each site moves to them when you next sign there. Your present passkeys will only unlock, so add a new passkey or make a backup afterwards.',
    ),
    button: t('Retire keys'),
    work: (proof) => retireAllRoots(app.vault, proof),
    done: t('Your old keys are retired. Add a new passkey, or make a backup.'),
  });
}
