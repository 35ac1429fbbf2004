import type { KeyChoice } from '../../primitives/algorithms.ts';
import { throwIfAborted, unlessAborted } from '../../protocol/abort.ts';
import { hasCode } from '../../protocol/errors.ts';
import { explain } from '../../protocol/language/problems.ts';
import { t } from '../../protocol/language/words.ts';
import type { SecurityMark } from '../../protocol/mark.ts';
import type { Vault, VaultState } from '../vault.ts';
import type { Who } from './log-in.ts';
import type { VaultSetUp } from './set-up.ts';

export interface Prompt<Answer> {
  /** Hands over the person's answer. It rejects if the answer is refused. */
  submit: (answer: Answer) => Promise<void>;
  signal: AbortSignal | undefined;
  /** @internal For the other ways in: a passkey, a backup, a reset. */
  vault: Vault;
}

/**
 * How CryptoMan asks the person. A prompt calls `submit` with the answer. It may catch the error and
 * ask again, or let it end `init`. It closes when `signal` aborts.
 */
export interface VaultPrompts {
  /** Asks the person for what a new vault needs. It is called when there is no vault yet. */
  setUp(prompt: Prompt<VaultSetUp>): Promise<void>;
  /** Asks the person for the password of a locked vault. */
  unlock(
    prompt: Omit<Prompt<string>, 'submit'> & {
      submit: (password: string, who?: Who) => Promise<void>;
      /** With more than one, ask who it is. */
      users: string[];
      /** To be shown with the question. */
      mark: SecurityMark;
      /** Why the person is asked, where they would not expect it. */
      notice: string | undefined;
    },
  ): Promise<void>;
  /** Picks one of the choices, for `generatePubKeyPair({ signing })`. */
  chooseKey?(prompt: { choices: KeyChoice[] }): Promise<KeyChoice & { name?: string }>;
  /** @internal Called at each change of the vault's state. */
  readonly showState?: (state: VaultState) => void;
}

async function ask(vault: Vault, prompts: VaultPrompts, signal?: AbortSignal): Promise<void> {
  let notice: string | undefined;
  let asked: VaultState['status'] | undefined;
  // One prompt can lead to the other: a reset to set-up, and a late set-up to the password.
  for (let state = await vault.refresh(); state.status !== asked; state = await vault.refresh()) {
    throwIfAborted(signal);
    asked = state.status;
    if (state.status === 'unlocked') break;
    if (state.status === 'locked') {
      const submit = (password: string, who?: Who): Promise<void> =>
        vault.unlock(password, who, signal);
      await prompts.unlock({ submit, signal, vault, mark: state.mark, users: state.users, notice });
      continue;
    }
    try {
      await prompts.setUp({ submit: (answers) => vault.create(answers, signal), signal, vault });
    } catch (error) {
      if (!hasCode(error, 'vault-exists')) throw error;
      notice = `${explain(error)} ${t('Unlock it in the way that you chose there.')}`;
    }
  }
  // Throws `locked` if a prompt returned without an answer that worked.
  vault.keyring();
}

const turns = new WeakMap<Vault, Promise<unknown>>();

/** Makes or unlocks the vault. Calls take turns, so that the person is not asked twice at once. */
export async function initVault(
  vault: Vault,
  prompts: VaultPrompts,
  signal?: AbortSignal,
): Promise<void> {
  const turn = Promise.resolve(turns.get(vault)).then(() => ask(vault, prompts, signal));
  turns.set(
    vault,
    turn.catch(() => undefined),
  );
  await unlessAborted(signal, turn);
}
