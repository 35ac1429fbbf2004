import type { CryptoMan } from '../../../crypto/cryptoman.ts';
import { choicesFor } from '../../../crypto/key-services.ts';
import {
  traitsOf,
  type PairAlgorithm,
  type SymmetricAlgorithm,
} from '../../../primitives/algorithms.ts';
import { webCryptoModule } from '../../../primitives/module/web-crypto.ts';
import { isKeyBackedUp } from '../../../vault/backups/index.ts';
import type { CryptoKeyInfo } from '../../../vault/keys/index.ts';
import type { App } from '../../context/app.ts';
import { askForKey } from '../../prompts/choose-key.ts';
import { askFirstInEnglish } from '../parts/ask.ts';
import { saveFile } from '../parts/save-file.ts';
import { askForExport, askForName } from './common-prompts.ts';

/** What each of the Keys screen's prompts works with. */
export interface KeysContext {
  app: App;
  cryptoMan: CryptoMan;
  signal: AbortSignal;
}

export async function askToGenerate({
  app,
  cryptoMan,
  signal,
}: KeysContext): Promise<CryptoKeyInfo> {
  const services = ['signature', 'pk-cipher', 'cipher', 'mac'] as const;
  const choices = (
    await Promise.all(services.map((service) => choicesFor(webCryptoModule, service)))
  ).flat();
  return askForKey(app.manager, { choices, signal }, async ({ algorithm, ...options }) =>
    traitsOf(algorithm).family
      ? (await cryptoMan.generatePubKeyPair(algorithm as PairAlgorithm, options)).secKeyInfo
      : cryptoMan.generateSymKey(algorithm as SymmetricAlgorithm, options),
  );
}

export function askToRename(
  { app, cryptoMan, signal }: KeysContext,
  key: CryptoKeyInfo,
): Promise<unknown> {
  return askForName(app, signal, key.name, (name) => cryptoMan.renameKey(key, name));
}

export async function askToExport(
  { app, cryptoMan, signal }: KeysContext,
  key: CryptoKeyInfo,
): Promise<void> {
  const isPair = key.type === 'secret';
  const text = await askForExport(
    app,
    signal,
    (options) => cryptoMan.exportSecretKey(key, options),
    isPair,
  );
  saveFile(`${key.name}.${isPair ? 'key.pem' : text.startsWith('{') ? 'jwk' : 'txt'}`, text);
}

const LOSSES = {
  signature:
    'You will not be able to sign with it again. Nor can you use, renew or revoke a certificate for it. Signatures already made stay valid.',
  'pk-cipher': 'Keys that were sent to it, and the data under them, can no longer be opened.',
  cipher: 'Whatever was encrypted with it can no longer be opened.',
  mac: 'You will not be able to make or check its MACs.',
  hash: '',
  legacy: 'Records that were encrypted with it can no longer be opened here.',
};

export async function askToDelete(
  { app, cryptoMan, signal }: KeysContext,
  key: CryptoKeyInfo,
): Promise<void> {
  const isUnsaved = !(await isKeyBackedUp(app.vault, key));
  const loss =
    key.type === 'public'
      ? 'You will not be able to check signatures with it, or send keys to its owner.'
      : LOSSES[traitsOf(key.algorithm).service];
  const text = `${loss} ${isUnsaved ? 'It is not in your last backup.' : 'Your backup can bring it back.'}`;
  await askFirstInEnglish(
    app,
    { title: `Delete “${key.name}”?`, text, button: 'Delete', signal },
    () => cryptoMan.deleteKey(key),
  );
}
