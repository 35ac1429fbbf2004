import { ServiceCalls } from '../../../../crypto/legacy/service-calls.ts';
import { FreeDialog } from '../../../../tinguin/windows/free-dialog.ts';
import type { CryptoKeyInfo } from '../../../../vault/keys/index.ts';
import { runEnglishPrompt } from '../../parts/ask.ts';
import { addName } from '../common-prompts.ts';
import type { KeysContext } from '../prompts.ts';

const KINDS = (
  [
    ['AES', 256],
    ['AES', 192],
    ['AES', 128],
    ['3DES', 192],
    ['3DES', 128],
    ['DES', 64],
  ] as const
).map(([algorithm, bits]) => ({ algorithm, bits, toString: () => `${algorithm}, ${bits} bits` }));

export function askForLegacyKey({ app, cryptoMan, signal }: KeysContext): Promise<CryptoKeyInfo> {
  const dialog = new FreeDialog('Add a legacy key');
  dialog.addText(
    'Only for exchange with old systems. Its ciphers notice no change to the data, and DES is broken.',
  );
  const name = addName(dialog);
  const kind = dialog.addPopupGroup(KINDS, 'Kind');
  const value = dialog
    .addEditField('Key, in hex', '', false, true)
    .setHint('Leave it empty for a random key.');
  value.isPrivate = true;
  dialog.endDialog('Add key', 'Cancel');
  const work = (): Promise<CryptoKeyInfo> =>
    new ServiceCalls(cryptoMan).createKey(name.getValue(), {
      ...(kind.selected() as (typeof KINDS)[number]),
      value: value.getValue().trim() || undefined,
    });
  return runEnglishPrompt(app.manager, { dialog, signal, doing: 'Saving…', work });
}
