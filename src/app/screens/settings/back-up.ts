import { t } from '../../../protocol/language/words.ts';
import { FreeDialog } from '../../../tinguin/windows/free-dialog.ts';
import { makeBackup } from '../../../vault/backups/index.ts';
import type { App } from '../../context/app.ts';
import { askFirst } from '../../prompts/ask-first.ts';
import { addNewPassword } from '../../prompts/fields.ts';
import { addProof } from '../../prompts/proof.ts';
import { runPrompt } from '../../prompts/run-prompt.ts';
import { saveFile } from '../parts/save-file.ts';

export async function askToBackUp(app: App, signal: AbortSignal): Promise<void> {
  const { manager, vault } = app;
  const dialog = new FreeDialog(t('Back up your vault'));
  const proof = await addProof(dialog, vault, signal);
  const hasPassword = (await vault.user()).kdf !== undefined;
  const own = addNewPassword(dialog, {
    labels: [t('Backup password'), t('Repeat backup password')],
    hint: hasPassword
      ? t('Leave it empty to use the password above.')
      : t('Only this password opens the file. No one can reset it.'),
    isOptional: () => proof.typed() !== '',
  });
  dialog.endDialog(t('Save backup'), t('Cancel'));
  const { file, damaged, markSaved } = await runPrompt(manager, {
    dialog,
    signal,
    doing: t('Encrypting the backup…'),
    work: async () => makeBackup(vault, await proof.take(), own.getValue() || undefined),
  });

  const name = `tinguin-backup-${new Date().toISOString().slice(0, 10)}.json`;
  saveFile(name, file, 'application/json');
  // A page cannot see whether a download has finished.
  const text =
    damaged.length > 0
      ? t(
          'Your browser is saving {name}. Keep a copy away from this device. Damaged records were left out of it: {number}.',
          { name, number: damaged.length },
        )
      : t('Your browser is saving {name}. Keep a copy away from this device.', { name });
  await askFirst(
    app,
    { title: t('Is the file saved?'), text, button: t('It is saved'), signal },
    markSaved,
  );
  manager.setStatusText(t('Your vault is backed up.'));
}
