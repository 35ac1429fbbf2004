import type { TinguinSession } from '../../../tinguin/session.ts';
import type { App } from '../../context/app.ts';

/** What every screen is handed: the app, and the session that it is shown in. */
export interface ScreenProps {
  app: App;
  session: TinguinSession;
}
