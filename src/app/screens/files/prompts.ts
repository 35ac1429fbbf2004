import { decryptFile } from '../../../files/decrypt-file.ts';
import type { FileKeyInfo, FileKeys } from '../../../files/file-keys.ts';
import { keyPhraseProblem, readAgeKeys } from '../../../files/identities.ts';
import { readAll } from '../../../primitives/data.ts';
import { hasCode } from '../../../protocol/errors.ts';
import { MAX_KEY_FILE_BYTES } from '../../../protocol/limits.ts';
import { FreeDialog } from '../../../tinguin/windows/free-dialog.ts';
import { addNewPassword } from '../../prompts/fields.ts';
import { addName, askForExport, askForName } from '../keys/common-prompts.ts';
import { ask, askFirstInEnglish } from '../parts/ask.ts';
import { saveFile } from '../parts/save-file.ts';
import type { ScreenProps } from '../parts/screen-props.ts';
import type { Line } from './job.ts';

export interface FilesContext extends ScreenProps {
  keys: FileKeys;
}

export function askForNewPassphrase(props: ScreenProps): Promise<string> {
  const dialog = new FreeDialog('Choose a passphrase');
  const field = addNewPassword(dialog, {
    labels: ['Passphrase', 'Repeat passphrase'],
    hint: 'It is stored nowhere. Without it, no one can open the result.',
  });
  dialog.endDialog('Use it', 'Cancel');
  return ask(props, dialog, () => field.getValue());
}

/** Undefined if the person cancels. */
export function askForPassphrase(
  props: ScreenProps,
  { source, code, problem }: Line,
): Promise<string | undefined> {
  const dialog = new FreeDialog('This file has a passphrase');
  dialog.addText(source);
  const field = dialog.addPasswordField('Passphrase', '', true, true);
  dialog.endDialog('Open', 'Cancel');
  if (code === 'wrong-password') dialog.setError(problem);
  return ask(props, dialog, () => field.getValue()).catch((error: unknown) => {
    if (!hasCode(error, 'declined')) throw error;
    return undefined;
  });
}

/** Resolves with the public key. */
export function askToGenerate(context: FilesContext, isFromPhrase = false): Promise<string> {
  const dialog = new FreeDialog(isFromPhrase ? 'Make a key from a phrase' : 'Make a key for files');
  const name = addName(dialog);
  const phrase = isFromPhrase
    ? addNewPassword(dialog, {
        labels: ['Phrase', 'Repeat phrase'],
        hint: 'Six or more random words. Whoever knows or guesses them has the key.',
      }).setValidator(keyPhraseProblem)
    : undefined;
  const hybrid = dialog.addCheckBox('Resist quantum computers too');
  hybrid.setHint('Its public key is long, and the age program needs version 1.3 for it.');
  dialog.endDialog('Make key', 'Cancel');
  return ask(context, dialog, () =>
    context.keys.generate(name.getValue(), {
      postQuantum: hybrid.getValue(),
      phrase: phrase?.getValue(),
    }),
  );
}

function describeSkipped(lines: number[]): string {
  const shown = lines.slice(0, 10).join(', ') + (lines.length > 10 ? ', …' : '');
  return `These lines hold no key, and are left out: ${shown}.`;
}

export async function askToImport(context: FilesContext, file: File): Promise<void> {
  const isEncrypted = await decryptFile(file, {}).then(
    () => true,
    (error: unknown) => !hasCode(error, 'wrong-format'),
  );
  const plain = isEncrypted
    ? undefined
    : await readAgeKeys(await readAll(file, MAX_KEY_FILE_BYTES));
  const dialog = new FreeDialog('Import a key for files');
  if (plain?.skipped.length) dialog.addText(describeSkipped(plain.skipped));
  const name = addName(dialog, file);
  const passphrase = isEncrypted
    ? dialog.addPasswordField('Passphrase', '', true, true)
    : undefined;
  dialog.endDialog('Import', 'Cancel');
  await ask(context, dialog, () =>
    context.keys.import(name.getValue(), file, {
      passphrase: passphrase?.getValue(),
      onSkipped: (lines) => context.app.manager.setStatusText(describeSkipped(lines)),
    }),
  );
}

export async function askToExport(
  { app, session, keys }: FilesContext,
  key: FileKeyInfo,
): Promise<void> {
  const text = await askForExport(app, session.signal, (options) =>
    keys.export(key.recipient, options),
  );
  saveFile(`${key.name}.${text.startsWith('#') ? 'txt' : 'age'}`, text);
}

export function askToRename(
  { app, session, keys }: FilesContext,
  key: FileKeyInfo,
): Promise<unknown> {
  return askForName(app, session.signal, key.name, (name) => keys.rename(key.recipient, name));
}

export function askToDelete({ app, session, keys }: FilesContext, key: FileKeyInfo): Promise<void> {
  const text = key.isOwn
    ? `Files that were encrypted for it can no longer be opened. ${key.isBackedUp ? 'Your backup can bring it back.' : 'It is not in your last backup.'}`
    : 'You will not be able to encrypt files for its owner.';
  return askFirstInEnglish(
    app,
    { title: `Delete “${key.name}”?`, text, button: 'Delete', signal: session.signal },
    () => keys.delete(key.recipient),
  );
}
