import { hasCode } from '../../protocol/errors.ts';
import { locale, msg, plural, t } from '../../protocol/language/words.ts';
import { FileField } from '../../tinguin/views/own-views.ts';
import { FreeDialog } from '../../tinguin/windows/free-dialog.ts';
import { reopenWithBackup, restoreBackup, type Restored } from '../../vault/backups/index.ts';
import { resetVault } from '../../vault/unlocking/index.ts';
import type { App } from '../context/app.ts';
import { forgetVault, keepVault } from './persistence.ts';
import { runPrompt } from './run-prompt.ts';

type Parts = Pick<App, 'manager' | 'vault'>;

const EXPLANATIONS = {
  absent: msg("The backup becomes your vault here, and its password the vault's."),
  unlocked: msg(
    'What the backup has and your vault lacks is added, even a key, block or authority that you have removed since. Nothing is removed or replaced.',
  ),
  locked: msg(
    "The backup's password becomes yours. A backup of this vault opens it again, just as you left it.",
  ),
};

const REOPENED = msg("Your vault is open again. Its password is now the backup's.");

function describeRestored({ keys, sites, receipts, conflicts }: Restored): string {
  const counts = [
    // Translators: An item of the list in "Restored {list}."
    plural(keys, '{count} key', '{count} keys'),
    // Translators: An item of the list in "Restored {list}."
    plural(sites, '{count} site key', '{count} site keys'),
    // Translators: An item of the list in "Restored {list}."
    plural(receipts, '{count} receipt', '{count} receipts'),
  ];
  // Translators: The list is like "2 keys, 1 site key and 5 receipts". It may follow a colon.
  const restored = t('Restored {list}.', { list: new Intl.ListFormat(locale()).format(counts) });
  if (conflicts.length === 0) return restored;
  const advice = t(
    'The backup has another key for {sites}. Both are kept; switch under Receipts, Sites.',
    { sites: conflicts.join(', ') },
  );
  return `${restored} ${advice}`;
}

interface Warning {
  title: string;
  lead: string;
  button: string;
}

/** Says what will be lost, and runs `work` only after the person ticks a box to confirm. */
function askToDestroy<T>(
  { manager }: Parts,
  signal: AbortSignal | undefined,
  words: Warning,
  work: () => Promise<T>,
): Promise<T> {
  const dialog = new FreeDialog(words.title);
  dialog.addText(
    `${words.lead} ${t('Sites will no longer know you by those keys, and what was encrypted for them cannot be opened again.')}`,
  );
  dialog.addCheckBox(t('I understand that this cannot be undone'), false, true);
  dialog.endDialog(words.button, t('Cancel'));
  return runPrompt(manager, { dialog, signal, doing: t('Working…'), work });
}

const replacing = (): Warning => ({
  title: t('Replace your vault?'),
  lead: t(
    'This backup does not open the vault that is here. It can replace it, and you then lose every key and receipt that is not in the backup.',
  ),
  button: t('Replace vault'),
});

/** Resolves with what happened, in words. */
export async function askToRestore(parts: Parts, signal: AbortSignal | undefined): Promise<string> {
  const { manager, vault } = parts;
  const { status } = await vault.refresh().catch((error: unknown) => {
    if (!hasCode(error, 'damaged')) throw error;
    return { status: 'unread' as const };
  });
  const isShut = status === 'locked' || status === 'unread';
  const dialog = new FreeDialog(t('Restore a backup'));
  dialog.addText(t(EXPLANATIONS[status === 'unread' ? 'locked' : status]));
  const file = dialog.add(new FileField(t('Backup file')));
  const password = dialog.addPasswordField(t('Backup password'), '', true, true);
  dialog.endDialog(t('Restore'), t('Cancel'));

  const restore = async (replace: boolean): Promise<string> =>
    describeRestored(await restoreBackup(vault, file.getFile(), password.getValue(), { replace }));
  const reopen = (): Promise<string> =>
    reopenWithBackup(vault, file.getFile(), password.getValue()).then(() => t(REOPENED));
  const outcome = await runPrompt(manager, {
    dialog,
    signal,
    doing: t('Restoring…'),
    work: () => (isShut ? reopen() : restore(false)),
  }).catch((error: unknown) => {
    if (!isShut || !hasCode(error, 'vault-exists')) throw error;
    return askToDestroy(parts, signal, replacing(), () => restore(true));
  });
  keepVault();
  manager.setStatusText(outcome);
  await manager.init();
  return outcome;
}

export async function askToReset(parts: Parts, signal: AbortSignal | undefined): Promise<void> {
  const words = {
    title: t('Delete your vault?'),
    lead: t('You lose all its keys and receipts.'),
    button: t('Delete vault'),
  };
  await askToDestroy(parts, signal, words, () => resetVault(parts.vault));
  forgetVault();
}

/** For someone who has forgotten the password, or lost their only passkey. */
export async function askToRecover(parts: Parts, signal: AbortSignal | undefined): Promise<void> {
  const ways: { ask: typeof askToReset | typeof askToRestore; toString: () => string }[] = [
    { ask: askToRestore, toString: () => t('Restore a backup whose password I know') },
  ];
  const users = await parts.vault.possibleUsers();
  const hasPassword = users.some(({ kdf }) => kdf);
  const dialog = new FreeDialog(hasPassword ? t('Forgot your password?') : t('Lost your passkey?'));
  dialog.addText(
    hasPassword
      ? // Translators: "It" is the password.
        t('No one can open your keys without it, and no one can reset it.')
      : // Translators: "It" is the passkey.
        t('No one can open your keys without it, and no one can replace it.'),
  );
  if (users.length > 1) {
    dialog.addText(
      t(
        'With no backup, ask a crypto officer to delete you and add you anew. Your keys and receipts are then lost.',
      ),
    );
  } else {
    ways.push({ ask: askToReset, toString: () => t('Delete the vault and start again') });
  }
  const way = dialog.addRadioGroup(t('What would you like to do?'), ways);
  dialog.endDialog(t('Continue'), t('Back'));
  await runPrompt(parts.manager, { dialog, signal, doing: '', work: () => Promise.resolve() });
  await way.selected()?.ask(parts, signal);
}
