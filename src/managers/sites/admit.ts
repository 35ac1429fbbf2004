import { standingOf } from '../../crypto/site-standing.ts';
import { TinguinError } from '../../protocol/errors.ts';
import { MAX_SITE_SESSIONS } from '../../protocol/limits.ts';
import type { TinguinSession } from '../../tinguin/session.ts';
import type { App } from '../app/app.ts';

export function newSiteSession({ manager }: App, name: string, origin: string): TinguinSession {
  const own = manager.store.getState().sessions.filter((session) => session.origin === origin);
  if (own.length >= MAX_SITE_SESSIONS) {
    throw new TinguinError('busy', `The site is at the limit of ${MAX_SITE_SESSIONS} sessions.`);
  }
  return manager.newSiteSession(name, origin);
}

/**
 * Comes before anything of a site's is shown. It refuses a blocked site and marks a new one. On a
 * first visit it makes the vault, so that no site's window is ever shown without the mark.
 */
export async function admit(
  app: App,
  session: TinguinSession,
  origin: string,
  signal: AbortSignal,
): Promise<void> {
  const { vault } = app;
  const [{ status }, standing] = await Promise.all([vault.refresh(), standingOf(vault, origin)]);
  if (standing === 'blocked') {
    throw new TinguinError('not-allowed', `The person has blocked ${origin}.`);
  }
  session.store.setState({ isNewSite: standing === 'new' });
  if (status !== 'absent') return;
  const { unlock } = await import('../unlock/unlock.ts');
  await app.manager.until(({ front, typing }) => front?.origin === origin && !typing, signal);
  await unlock(app, { signal });
}
