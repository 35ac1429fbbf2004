import { createStore, type StoreApi } from 'zustand/vanilla';
import type { Archive } from '../../archive/archive.ts';
import { createTinguinManager, type TinguinManager } from '../../tinguin/manager.ts';
import { Vault } from '../../vault/vault.ts';

export interface Action {
  label: string;
  run: () => void;
  /** It takes the person out of TINGUIN. */
  leaves?: boolean;
}

/** What the window says while it has no session. Words that are still English are translated as they are drawn. */
export interface AppNotice {
  title: string;
  text: string;
  /** What a programmer needs to know, in English. */
  detail?: string;
  /** Nothing more will happen in this window. */
  isFinal?: boolean;
  /** The site has what the person signed. */
  isDone?: boolean;
  /** The notice's button, if it should do something other than close the window. */
  action?: Action;
  /** Introduces the mark that set-up has just made. */
  showsMark?: boolean;
  /** Advice to keep a second copy of the keys, with the ways to do so. */
  offer?: { text: string; actions: Action[] } | undefined;
}

export type ScreenName =
  | 'Home'
  | 'Receipts'
  | 'Keys'
  | 'Files'
  | 'Certificates'
  | 'Users'
  | 'Settings'
  | 'Preview a request';

/** Events in this window that may need a notice before it closes. */
interface Firsts {
  /** When set-up made the person's mark, by `performance.now()`. */
  markMadeAt?: number | undefined;
  hasSigned?: boolean;
}

/** What every part of the app is handed. */
export interface App {
  manager: TinguinManager;
  vault: Vault;
  notice: StoreApi<AppNotice | undefined>;
  /** What the chrome says about the request that is open. */
  remark: StoreApi<string | undefined>;
  firsts: StoreApi<Firsts>;
  openScreen: (name: ScreenName) => void;
}

export function createApp(archive: Archive, openScreen: App['openScreen']): App {
  const manager = createTinguinManager();
  const vault = new Vault(archive);
  vault.state.subscribe((state) => manager.store.setState({ vault: state }));
  void manager.init({
    storage: {
      getItem: (key) => archive.get(key),
      setItem: (key, text) => archive.commit(new Map([[key, text]])),
    },
  });
  return {
    manager,
    vault,
    notice: createStore<AppNotice | undefined>(() => undefined),
    remark: createStore<string | undefined>(() => undefined),
    firsts: createStore<Firsts>(() => ({})),
    openScreen,
  };
}

export function showNotice({ notice }: App, next: AppNotice | undefined): void {
  notice.setState(next, true);
}
