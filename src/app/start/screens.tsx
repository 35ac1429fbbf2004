import type { ComponentType } from 'react';
import { msg } from '../../protocol/language/words.ts';
import { openBuiltIn } from '../../tinguin/built-in.ts';
import { Panel } from '../../tinguin/windows/panel.ts';
import type { App, ScreenName } from '../context/app.ts';
import type { ScreenProps } from '../screens/parts/screen-props.ts';

/** The built-in sessions. Each loads when it is first opened. */
const SCREENS: Record<ScreenName, () => Promise<ComponentType<ScreenProps>>> = {
  Home: async () => (await import('../screens/home/HomeScreen.tsx')).HomeScreen,
  Receipts: async () => (await import('../screens/receipts/ReceiptsScreen.tsx')).ReceiptsScreen,
  Keys: async () => (await import('../screens/keys/KeysScreen.tsx')).KeysScreen,
  Files: async () => (await import('../screens/files/FilesScreen.tsx')).FilesScreen,
  Certificates: async () =>
    (await import('../screens/certificates/CertificatesScreen.tsx')).CertificatesScreen,
  Users: async () => (await import('../screens/users/UsersScreen.tsx')).UsersScreen,
  Settings: async () => (await import('../screens/settings/SettingsScreen.tsx')).SettingsScreen,
  'Preview a request': async () =>
    (await import('../screens/preview/PreviewScreen.tsx')).PreviewScreen,
};

export function openScreen(app: App, name: ScreenName): void {
  openBuiltIn(app.manager, name, async (session) => {
    const Screen = await SCREENS[name]();
    session.addWindow(new Panel(name, <Screen app={app} session={session} />));
  });
}

export function addVaultMenu(app: App): void {
  const { manager } = app;
  const menu = manager.addMenu(msg('Vault'));
  menu.isOwn = true;
  for (const name of Object.keys(SCREENS) as ScreenName[]) {
    menu.addItem(name, () => openScreen(app, name));
  }
  menu.addSeparator();
  const block = menu.addItem(msg('Block this site…'), async () => {
    const { front } = manager.store.getState();
    if (!front?.origin) return;
    await (await import('../screens/receipts/site-actions.ts')).askToBlock(app, front.origin);
  });
  const lock = menu.addItem(msg('Lock now'), () => app.vault.lock());
  manager.store.subscribe(({ front, vault }) => {
    block.setEnabled(front?.origin !== undefined);
    // Another window may be unlocked while this one is not.
    lock.setEnabled(vault.status === 'unlocked' || vault.status === 'locked');
  });
}
