import { openBuiltIn } from '../../tinguin/built-in.ts';
import { Panel } from '../../tinguin/windows/panel.ts';
import { showNotice, type App } from '../app/app.ts';
import { HomeScreen } from './HomeScreen.tsx';

export function openHome(app: App): void {
  if (!app.notice.getState()) {
    showNotice(app, { title: 'Nothing is open', text: 'Choose Home in the Vault menu to go on.' });
  }
  openBuiltIn(app.manager, 'Home', (session) => {
    session.addWindow(new Panel('Welcome', <HomeScreen app={app} session={session} />));
  });
}
