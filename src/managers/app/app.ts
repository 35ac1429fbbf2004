import { createStore, type StoreApi } from 'zustand/vanilla';
import type { Archive } from '../../archive/archive.ts';
import { createCryptoMan, type CryptoMan } from '../../crypto/cryptoman.ts';
import { createTinguinManager, type TinguinManager } from '../../tinguin/manager.ts';

/** What the window says while it has no session. */
export interface AppNotice {
  title: string;
  text: string;
  /** Nothing more will happen in this window. */
  isFinal?: boolean;
  /** The way on, where it is not to close the window. */
  action?: { label: string; run: () => void };
}

/** What every manager works with. */
export interface App {
  manager: TinguinManager;
  cryptoMan: CryptoMan;
  notice: StoreApi<AppNotice | undefined>;
}

export function createApp(archive: Archive): App {
  const manager = createTinguinManager();
  const cryptoMan = createCryptoMan({ archive });
  cryptoMan.vault.state.subscribe((vault) => manager.store.setState({ vault }));
  manager.setStatusText(`This is TINGUIN at ${location.host}`);
  void manager.init({
    storage: {
      getItem: (key) => archive.get(key),
      setItem: (key, text) => archive.commit(new Map([[key, text]])),
    },
  });
  return { manager, cryptoMan, notice: createStore<AppNotice | undefined>(() => undefined) };
}

export function showNotice({ notice }: App, next: AppNotice | undefined): void {
  notice.setState(next, true);
}
