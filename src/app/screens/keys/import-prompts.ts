import type { KeyAlgorithm } from '../../../primitives/algorithms.ts';
import { readAll } from '../../../primitives/data.ts';
import type { KeyFile } from '../../../primitives/key-files/pkcs12.ts';
import { hasCode } from '../../../protocol/errors.ts';
import { MAX_KEY_FILE_BYTES } from '../../../protocol/limits.ts';
import { FreeDialog } from '../../../tinguin/windows/free-dialog.ts';
import type { CryptoKeyInfo } from '../../../vault/keys/index.ts';
import { purposeOf } from '../../prompts/choose-key.ts';
import { runEnglishPrompt } from '../parts/ask.ts';
import { addName } from './common-prompts.ts';
import type { KeysContext } from './prompts.ts';

interface OpenedFile extends KeyFile {
  bytes: Uint8Array;
  password: string | undefined;
}

/** Asks for the file's password, if it has one. */
export async function askToOpen(
  { app, signal }: KeysContext,
  bytes: Uint8Array,
): Promise<OpenedFile> {
  const { openKeyFile } = await import('../../../primitives/key-files/read-key-file.ts');
  const open = async (password?: string): Promise<OpenedFile> => ({
    ...(await openKeyFile(bytes, password)),
    bytes,
    password,
  });
  try {
    return await open();
  } catch (error) {
    if (!hasCode(error, 'password-required')) throw error;
  }
  const dialog = new FreeDialog('This key file is encrypted');
  const field = dialog.addPasswordField("The file's password", '', true, true);
  dialog.endDialog('Open', 'Cancel');
  return runEnglishPrompt(app.manager, {
    dialog,
    signal,
    doing: 'Opening the file…',
    work: () => open(field.getValue()),
  });
}

/** Reading them tells the person of a damaged one before anything is stored. */
async function describeCertificates({ certificates }: KeyFile): Promise<string> {
  const { readCertificates } = await import('../../../certificates/x509/certificate.ts');
  const { length } = await readCertificates(certificates.map(({ pem }) => pem).join(''));
  const what = length === 1 ? 'certificate is' : `${length} certificates are`;
  return `The file's ${what} kept too, under Certificates. That trusts no authority.`;
}

export async function askToImportOpened(
  context: KeysContext,
  file: File,
  opened: OpenedFile,
): Promise<CryptoKeyInfo[]> {
  const { keysOf } = await import('../../../primitives/key-files/read-key-file.ts');
  const { bytes, password, certificates } = opened;
  const found = keysOf(opened);
  const dialog = new FreeDialog(
    found.length === 1 ? 'Import a key' : `Import ${found.length} keys`,
  );
  const name = addName(dialog, file);
  const { algorithmsOf } = await import('../../../primitives/key-files/assign-algorithm.ts');
  // One key serves one purpose, and its file seldom says which.
  const uses = algorithmsOf(found[0] ?? {}).filter((use) =>
    found.every((jwk) => algorithmsOf(jwk).includes(use)),
  );
  const options = uses.map((algorithm: KeyAlgorithm) => ({
    algorithm,
    toString: () => `${purposeOf(algorithm)}: ${algorithm}`,
  }));
  const use = options.length > 0 ? dialog.addPopupGroup(options, 'Use') : undefined;
  if (certificates.length > 0) dialog.addText(await describeCertificates(opened));
  dialog.endDialog('Import', 'Cancel');
  const work = (): Promise<CryptoKeyInfo[]> =>
    context.cryptoMan.importKeys(bytes, {
      password,
      name: name.getValue(),
      algorithm: use?.selected()?.algorithm,
    });
  return runEnglishPrompt(context.app.manager, {
    dialog,
    signal: context.signal,
    doing: 'Importing…',
    work,
  });
}

export async function askToImport(context: KeysContext, file: File): Promise<CryptoKeyInfo[]> {
  const opened = await askToOpen(context, await readAll(file, MAX_KEY_FILE_BYTES));
  return askToImportOpened(context, file, opened);
}
