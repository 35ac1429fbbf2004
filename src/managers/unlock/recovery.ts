import type { Restored } from '../../crypto/backup/merge.ts';
import { restoreBackup } from '../../crypto/backup/restore-backup.ts';
import { resetVault } from '../../crypto/settings.ts';
import { FileField } from '../../tinguin/views/own-views.ts';
import { FreeDialog } from '../../tinguin/windows/free-dialog.ts';
import type { App } from '../app/app.ts';
import { forgetVault, keepVault } from './persistence.ts';
import { runPrompt } from './run-prompt.ts';

type Parts = Pick<App, 'manager' | 'vault'>;

const EXPLANATIONS = {
  absent: "The backup becomes your vault here, and its password the vault's.",
  unlocked: 'What the backup has and your vault lacks is added. Nothing is removed or replaced.',
  locked:
    "The backup's password becomes yours. A backup of this vault opens it again, and nothing is lost. A backup of another vault replaces this one, for good.",
};

export function describeRestored({ keys, sites, receipts, conflicts }: Restored): string {
  const counts = Object.entries({ key: keys, site: sites, receipt: receipts }).map(
    ([name, count]) => `${count} ${name}${count === 1 ? '' : 's'}`,
  );
  const advice = ` The backup has another key for ${conflicts.join(', ')}. Both are kept; switch under Receipts, Sites.`;
  return `Restored ${new Intl.ListFormat('en-GB').format(counts)}.${conflicts.length > 0 ? advice : ''}`;
}

export async function askToRestore(
  { manager, vault }: Parts,
  signal: AbortSignal | undefined,
): Promise<Restored> {
  const { status } = await vault.refresh();
  const replace = status === 'locked';
  const dialog = new FreeDialog('Restore a backup');
  dialog.addText(EXPLANATIONS[status === 'unread' ? 'absent' : status]);
  const file = dialog.add(new FileField('Backup file'));
  const password = dialog.addPasswordField('Backup password', '', true, true);
  dialog.endDialog('Restore', 'Cancel');

  const work = (): Promise<Restored> =>
    restoreBackup(vault, file.getFile(), password.getValue(), replace);
  const restored = await runPrompt(manager, { dialog, signal, doing: 'Restoring…', work });
  keepVault();
  manager.setStatusText(describeRestored(restored));
  await manager.init();
  return restored;
}

async function askToReset(
  { manager, vault }: Parts,
  signal: AbortSignal | undefined,
): Promise<void> {
  const dialog = new FreeDialog('Delete your vault?');
  dialog.addText(
    'You lose all its keys and receipts, for good. Sites will no longer know you, and what was encrypted for those keys cannot be opened again.',
  );
  dialog.addCheckBox('I understand that this cannot be undone', false, true);
  dialog.endDialog('Delete vault', 'Cancel');
  await runPrompt(manager, { dialog, signal, doing: 'Deleting…', work: () => resetVault(vault) });
  forgetVault();
}

/** For someone who has forgotten the password. */
export async function askToRecover(parts: Parts, signal: AbortSignal | undefined): Promise<void> {
  const ways = new Map<string, typeof askToReset | typeof askToRestore>([
    ['Restore a backup whose password I know', askToRestore],
  ]);
  const dialog = new FreeDialog('Forgot your password?');
  dialog.addText('No one can open your keys without it, and no one can reset it.');
  if ((await parts.vault.possibleUsers()).length > 1) {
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
