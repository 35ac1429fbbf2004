import { hasCode } from '../../protocol/errors.ts';
import { FileField } from '../../tinguin/views/own-views.ts';
import { FreeDialog } from '../../tinguin/windows/free-dialog.ts';
import { reopenWithBackup, restoreBackup, type Restored } from '../../vault/backups/index.ts';
import { resetVault } from '../../vault/unlocking/index.ts';
import type { App } from '../context/app.ts';
import { forgetVault, keepVault } from './persistence.ts';
import { runPrompt } from './run-prompt.ts';

type Parts = Pick<App, 'manager' | 'vault'>;

const EXPLANATIONS = {
  absent: "The backup becomes your vault here, and its password the vault's.",
  unlocked:
    'What the backup has and your vault lacks is added, even a key, block or authority that you have removed since. Nothing is removed or replaced.',
  locked:
    "The backup's password becomes yours. A backup of this vault opens it again, just as you left it.",
};

const REOPENED = "Your vault is open again. Its password is now the backup's.";

function describeRestored({ keys, sites, receipts, conflicts }: Restored): string {
  const counts = Object.entries({ key: keys, 'site key': sites, receipt: receipts }).map(
    ([name, count]) => `${count} ${name}${count === 1 ? '' : 's'}`,
  );
  const advice = ` The backup has another key for ${conflicts.join(', ')}. Both are kept; switch under Receipts, Sites.`;
  return `Restored ${new Intl.ListFormat('en-GB').format(counts)}.${conflicts.length > 0 ? advice : ''}`;
}

/** Says what is lost, and does `work` only after a tick. */
function askToDestroy<T>(
  { manager }: Parts,
  signal: AbortSignal | undefined,
  words: { title: string; lead: string; button: string },
  work: () => Promise<T>,
): Promise<T> {
  const dialog = new FreeDialog(words.title);
  dialog.addText(
    `${words.lead} Sites will no longer know you by those keys, and what was encrypted for them cannot be opened again.`,
  );
  dialog.addCheckBox('I understand that this cannot be undone', false, true);
  dialog.endDialog(words.button, 'Cancel');
  return runPrompt(manager, { dialog, signal, doing: 'Working…', work });
}

const REPLACING = {
  title: 'Replace your vault?',
  lead: 'This backup does not open the vault that is here. It can replace it, and you then lose every key and receipt that is not in the backup.',
  button: 'Replace vault',
};

/** Resolves with what happened, in words. */
export async function askToRestore(parts: Parts, signal: AbortSignal | undefined): Promise<string> {
  const { manager, vault } = parts;
  const { status } = await vault.refresh().catch((error: unknown) => {
    if (!hasCode(error, 'damaged')) throw error;
    return { status: 'unread' as const };
  });
  const isShut = status === 'locked' || status === 'unread';
  const dialog = new FreeDialog('Restore a backup');
  dialog.addText(EXPLANATIONS[status === 'unread' ? 'locked' : status]);
  const file = dialog.add(new FileField('Backup file'));
  const password = dialog.addPasswordField('Backup password', '', true, true);
  dialog.endDialog('Restore', 'Cancel');

  const restore = async (replace: boolean): Promise<string> =>
    describeRestored(await restoreBackup(vault, file.getFile(), password.getValue(), { replace }));
  const reopen = (): Promise<string> =>
    reopenWithBackup(vault, file.getFile(), password.getValue()).then(() => REOPENED);
  const outcome = await runPrompt(manager, {
    dialog,
    signal,
    doing: 'Restoring…',
    work: () => (isShut ? reopen() : restore(false)),
  }).catch((error: unknown) => {
    if (!isShut || !hasCode(error, 'vault-exists')) throw error;
    return askToDestroy(parts, signal, REPLACING, () => restore(true));
  });
  keepVault();
  manager.setStatusText(outcome);
  await manager.init();
  return outcome;
}

export async function askToReset(parts: Parts, signal: AbortSignal | undefined): Promise<void> {
  const words = {
    title: 'Delete your vault?',
    lead: 'You lose all its keys and receipts.',
    button: 'Delete vault',
  };
  await askToDestroy(parts, signal, words, () => resetVault(parts.vault));
  forgetVault();
}

/** For someone who has forgotten the password, or lost their only passkey. */
export async function askToRecover(parts: Parts, signal: AbortSignal | undefined): Promise<void> {
  const ways = new Map<string, typeof askToReset | typeof askToRestore>([
    ['Restore a backup whose password I know', askToRestore],
  ]);
  const users = await parts.vault.possibleUsers();
  const hasPassword = users.some(({ kdf }) => kdf);
  const dialog = new FreeDialog(hasPassword ? 'Forgot your password?' : 'Lost your passkey?');
  dialog.addText(
    `No one can open your keys without it, and no one can ${hasPassword ? 'reset' : 'replace'} it.`,
  );
  if (users.length > 1) {
    dialog.addText(
      'With no backup, ask a crypto officer to delete you and add you anew. Your keys and receipts are then lost.',
    );
  } else {
    ways.set('Delete the vault and start again', askToReset);
  }
  const way = dialog.addRadioGroup('What would you like to do?', [...ways.keys()]);
  dialog.endDialog('Continue', 'Back');
  await runPrompt(parts.manager, { dialog, signal, doing: '', work: () => Promise.resolve() });
  await ways.get(way.selected() ?? '')?.(parts, signal);
}
