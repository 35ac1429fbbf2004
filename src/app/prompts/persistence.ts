import { locale, t } from '../../protocol/language/words.ts';

/** Kept outside IndexedDB, so that it may outlive a vault that the browser deletes. */
const TRACE = 'tinguin.vault-made';

/** Asks the browser not to evict the new vault, and notes that one was made. Either may fail. */
export function keepVault(): void {
  try {
    if ('storage' in navigator) navigator.storage.persist().catch(() => undefined);
    localStorage.setItem(TRACE, new Date().toISOString().slice(0, 10));
  } catch {
    // The vault is stored all the same.
  }
}

/** The person has deleted the vault, so its absence is no loss to report. */
export function forgetVault(): void {
  try {
    localStorage.removeItem(TRACE);
  } catch {
    // Without localStorage, there is nothing to remove.
  }
}

/** For when there is no vault: what to say if this browser is known to have had one. */
export function lossWarning(): string | undefined {
  try {
    const day = localStorage.getItem(TRACE);
    if (day === null) return undefined;
    const date = new Intl.DateTimeFormat(locale(), { dateStyle: 'long', timeZone: 'UTC' }).format(
      new Date(day),
    );
    return t(
      'This browser has deleted the vault that you made on {date}. Your passkey or a backup brings your keys back. With new keys, sites will not know you.',
      { date },
    );
  } catch {
    return undefined;
  }
}
