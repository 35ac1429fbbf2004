// What the prompts for all kinds of key have in common.
import type { ExportOptions } from '../../../crypto/key-services.ts';
import { MAX_NAME_CHARACTERS } from '../../../protocol/limits.ts';
import type { EditField } from '../../../tinguin/views/fields.ts';
import { FreeDialog } from '../../../tinguin/windows/free-dialog.ts';
import { nameProblem } from '../../../vault/keys/index.ts';
import type { App } from '../../context/app.ts';
import { addNewPassword } from '../../prompts/fields.ts';
import { addProof } from '../../prompts/proof.ts';
import { runEnglishPrompt } from '../parts/ask.ts';

/** A name field, which starts from the file's name if there is one. */
export function addName(dialog: FreeDialog, file?: File): EditField {
  const stem = file?.name.replace(/\.\w+$/, '').slice(0, MAX_NAME_CHARACTERS);
  return dialog.addEditField('Name', stem ?? '', true, true).setValidator(nameProblem);
}

export function askForName(
  { manager }: App,
  signal: AbortSignal,
  old: string,
  rename: (name: string) => Promise<unknown>,
): Promise<unknown> {
  const dialog = new FreeDialog('Rename the key');
  const name = addName(dialog).setValue(old);
  dialog.endDialog('Rename', 'Cancel');
  return runEnglishPrompt(manager, {
    dialog,
    signal,
    doing: 'Saving…',
    work: () => rename(name.getValue()),
  });
}

/** Asks for a fresh unlock, and for a password for the file. Resolves with what `write` gives. */
export async function askForExport(
  { manager, vault }: App,
  signal: AbortSignal,
  write: (options: ExportOptions) => Promise<string>,
  canEncrypt = true,
): Promise<string> {
  const dialog = new FreeDialog('Export the secret key');
  const proof = await addProof(dialog, vault, signal);
  const passphrase = canEncrypt
    ? addNewPassword(dialog, {
        labels: ['Password for the file', 'Repeat it'],
        hint: 'Whoever has the file and this password has the key.',
        isOptional: () => plain.getValue(),
      })
    : undefined;
  const plain = dialog.addCheckBox(
    'Save it unencrypted, for anyone with the file to use',
    false,
    !canEncrypt,
  );
  dialog.endDialog('Export', 'Cancel');
  async function work(): Promise<string> {
    const form = plain.getValue() ? { unencrypted: true } : { passphrase: passphrase?.getValue() };
    const given = await proof.take();
    return write(
      typeof given === 'string'
        ? { password: given, ...form }
        : { password: '', passkey: given, ...form },
    );
  }
  return runEnglishPrompt(manager, { dialog, signal, doing: 'Exporting…', work });
}
