import { traitsOf, type KeyAlgorithm, type KeyChoice } from '../../primitives/algorithms.ts';
import type { TinguinManager } from '../../tinguin/manager.ts';
import { FreeDialog } from '../../tinguin/windows/free-dialog.ts';
import { nameProblem } from '../../vault/keys/index.ts';
import { runPrompt } from './run-prompt.ts';

const USES = {
  signature: 'Signing',
  'pk-cipher': 'Receiving keys',
  cipher: 'Encrypting',
  mac: 'Authenticating',
  hash: 'Hashing',
  legacy: 'Legacy',
};

export const purposeOf = (algorithm: KeyAlgorithm): string => USES[traitsOf(algorithm).service];

export function describeChoice({ algorithm, bits }: KeyChoice): string {
  const { family } = traitsOf(algorithm);
  return `${purposeOf(algorithm)}: ${algorithm.replace('legacy-', '')}${family && family !== 'RSA' ? '' : `, ${bits} bits`}`;
}

/** Asks for a new key's name and kind, and keeps the prompt up while `make` runs. */
export function askForKey<T>(
  manager: TinguinManager,
  { choices, signal }: { choices: readonly KeyChoice[]; signal?: AbortSignal },
  make: (choice: KeyChoice & { name?: string }) => Promise<T>,
): Promise<T> {
  const dialog = new FreeDialog('Make a key');
  const name = dialog.addEditField('Name', '', false, true).setHint('Only you see it.');
  name.setValidator((text) => (text === '' ? undefined : nameProblem(text)));
  const kind = dialog.addPopupGroup(
    choices.map((choice) => ({ choice, toString: () => describeChoice(choice) })),
    'Kind',
  );
  dialog.endDialog('Make key', 'Cancel');
  const work = (): Promise<T> =>
    make({
      ...(kind.selected()?.choice as KeyChoice),
      ...(name.getValue() && { name: name.getValue() }),
    });
  return runPrompt(manager, { dialog, signal, doing: 'Making the key…', work });
}
