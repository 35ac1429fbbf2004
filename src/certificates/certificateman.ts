import { CryptoMan } from '../crypto/cryptoman.ts';
import type { Vault } from '../vault/vault.ts';
import { CertificateStore, type Preferences } from './certificate-store.ts';
import { certificateServices, type CertificateServices } from './holdings.ts';
import type { CertificatePrompts, Parts } from './parts.ts';
import { registrationServices, type RegistrationServices } from './registration.ts';
import { trustServices, type TrustServices } from './trust.ts';

export interface CertificateMan extends TrustServices, RegistrationServices, CertificateServices {
  /**
   * Takes the prompts, and clears what has expired if the preferences say so. The vault must be unlocked.
   *
   * ```ts
   * await CertificateMan.init({ prompts: certificateDialogs(TinguinManager) });
   * ```
   */
  init(options?: { prompts?: CertificatePrompts }): Promise<void>;
  /** Whether `init` has finished and the vault is unlocked. */
  isInitialised(): boolean;
  /** Changes the preferences that are named, and resolves with all of them. */
  buildPrefs(changes?: Partial<Preferences>): Promise<Preferences>;
  /** @internal */
  readonly store: CertificateStore;
}

async function clearExpired(store: CertificateStore): Promise<void> {
  if (!(await store.preferences()).removeExpired) return;
  const all = await store.certificates();
  const expired = all.filter(({ notAfter }) => Date.parse(notAfter) < Date.now());
  for (const each of expired) await store.remove('certificate', each);
  for (const own of await store.registrations()) {
    const hasKey = ({ keyId }: { keyId: string }): boolean => keyId === own.keyId;
    const count = expired.filter(hasKey).length;
    if (own.isUsed && count > 0 && count === all.filter(hasKey).length)
      await store.remove('registration', own);
  }
}

/** @internal */
export function certificateManOver(vault: Vault, timeoutSeconds?: number): CertificateMan {
  const store = new CertificateStore(vault);
  const parts: Parts = { store, timeoutSeconds };
  let hasBegun = false;
  return {
    store,
    ...trustServices(parts),
    ...registrationServices(parts),
    ...certificateServices(parts),
    async init({ prompts } = {}) {
      parts.prompts = prompts ?? parts.prompts;
      await clearExpired(store);
      hasBegun = true;
    },
    isInitialised: () => hasBegun && vault.isUnlocked(),
    async buildPrefs(changes) {
      const preferences = await store.preferences(changes);
      await clearExpired(store);
      return preferences;
    },
  };
}

/**
 * A CertificateMan that keeps its records in a CryptoMan's vault. It waits 15 seconds for an authority, by default.
 *
 * ```ts
 * const certificateMan = createCertificateMan({ cryptoMan });
 * await certificateMan.init();
 * ```
 */
export function createCertificateMan({
  cryptoMan,
  timeoutSeconds,
}: {
  cryptoMan: CryptoMan;
  timeoutSeconds?: number;
}): CertificateMan {
  return certificateManOver(cryptoMan.vault, timeoutSeconds);
}

/** The default instance, over the default CryptoMan. */
export const CertificateMan: CertificateMan = /* @__PURE__ */ createCertificateMan({
  cryptoMan: CryptoMan,
});
