import { traitsOf, type KeyAlgorithm, type KeyChoice } from '../../primitives/algorithms.ts';
import { inEnglish } from '../../protocol/language/translator.ts';
import { msg, t } from '../../protocol/language/words.ts';
import type { TinguinManager } from '../../tinguin/manager.ts';
import { FreeDialog } from '../../tinguin/windows/free-dialog.ts';
import { nameProblem } from '../../vault/keys/index.ts';
import { runPrompt } from './run-prompt.ts';

const USES = {
  // Translators: What a key is for.
  signature: msg('Signing'),
  // Translators: What a key is for.
  'pk-cipher': msg('Receiving keys'),
  // Translators: What a key is for.
  cipher: msg('Encrypting'),
  // Translators: What a key is for.
  mac: msg('Authenticating'),
  // Translators: What a key is for.
  hash: msg('Hashing'),
  // Translators: A key for an outdated algorithm.
  legacy: msg('Legacy'),
};

export const purposeOf = (algorithm: KeyAlgorithm): string => USES[traitsOf(algorithm).service];

/** It is English, as the Keys screen is, unless `say` translates. */
export function describeChoice({ algorithm, bits }: KeyChoice, say = inEnglish): string {
  const { family } = traitsOf(algorithm);
  const values = {
    use: say(purposeOf(algorithm)),
    algorithm: algorithm.replace('legacy-', ''),
    bits: String(bits),
  };
  return family && family !== 'RSA'
    ? `${values.use}: ${values.algorithm}`
    : say(msg('{use}: {algorithm}, {bits} bits'), values);
}

/** Asks for a new key's name and kind, and keeps the prompt up while `make` runs. */
export function askForKey<T>(
  manager: TinguinManager,
  { choices, signal }: { choices: readonly KeyChoice[]; signal?: AbortSignal },
  make: (choice: KeyChoice & { name?: string }) => Promise<T>,
): Promise<T> {
  const dialog = new FreeDialog(t('Make a key'));
  const name = dialog.addEditField(t('Name'), '', false, true).setHint(t('Only you see it.'));
  name.setValidator((text) => (text === '' ? undefined : nameProblem(text)));
  const kind = dialog.addPopupGroup(
    choices.map((choice) => ({ choice, toString: () => describeChoice(choice, t) })),
    // Translators: The kind of key.
    t('Kind'),
  );
  dialog.endDialog(t('Make key'), t('Cancel'));
  const work = (): Promise<T> =>
    make({
      ...(kind.selected()?.choice as KeyChoice),
      ...(name.getValue() && { name: name.getValue() }),
    });
  return runPrompt(manager, { dialog, signal, doing: t('Making the key…'), work });
}
