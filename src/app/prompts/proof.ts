import { t } from '../../protocol/language/words.ts';
import { Links } from '../../tinguin/views/own-views.ts';
import type { FreeDialog } from '../../tinguin/windows/free-dialog.ts';
import type { Proof, Vault } from '../../vault/vault.ts';
import { addPassword } from './fields.ts';
import { askPasskey } from './webauthn.ts';

export interface ProofField {
  /** What stands in the password field, if there is one. */
  typed: () => string;
  /** The password, or else the answer of a passkey, which it asks for. */
  take: () => Promise<Proof>;
}

/** Asks for a fresh unlock within a dialog, by whichever ways the user has. */
export async function addProof(
  dialog: FreeDialog,
  vault: Vault,
  signal: AbortSignal,
  { onlyPasskey = false } = {},
): Promise<ProofField> {
  const { kdf, passkeys = [] } = await vault.user();
  const field = kdf && !onlyPasskey ? addPassword(dialog, passkeys.length === 0) : undefined;
  if (!field)
    dialog.addText(t('Your device will ask for your passkey, to be sure that it is you.'));
  else if (passkeys.length > 0) {
    const usePasskey = (): void => {
      field.setValue('');
      dialog.press('left');
    };
    dialog.add(new Links({ [t('Use my passkey')]: usePasskey }));
  }
  const typed = (): string => field?.getValue() ?? '';
  return { typed, take: async () => typed() || askPasskey(passkeys, signal) };
}
