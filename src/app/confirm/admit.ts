import { TinguinError } from '../../protocol/errors.ts';
import { t } from '../../protocol/language/words.ts';
import { MAX_SITE_SESSIONS } from '../../protocol/limits.ts';
import type { TinguinSession } from '../../tinguin/session.ts';
import { standingOf } from '../../vault/sites/index.ts';
import type { App } from '../context/app.ts';

export function newSiteSession({ manager }: App, name: string, origin: string): TinguinSession {
  const own = manager.store.getState().sessions.filter((session) => session.origin === origin);
  if (own.length >= MAX_SITE_SESSIONS) {
    throw new TinguinError('busy', `The site is at the limit of ${MAX_SITE_SESSIONS} sessions.`);
  }
  return manager.newSiteSession(name, origin);
}

/** A session that holds one request and nothing else. */
export function newRequestSession(app: App, name: string, origin: string): TinguinSession {
  const session = newSiteSession(app, name, origin);
  session.store.setState({ isForRequest: true });
  return session;
}

async function checkStanding(
  { vault }: App,
  session: TinguinSession,
  origin: string,
): Promise<void> {
  const standing = await standingOf(vault, origin);
  if (standing === 'blocked')
    throw new TinguinError('not-allowed', `The person has blocked ${origin}.`);
  session.store.setState({ isNewSite: standing === 'new' });
}

/** Unlocks for a site once its session is in front, and the person types nowhere else. */
export async function unlockFor(app: App, origin: string, signal: AbortSignal): Promise<void> {
  const { unlock } = await import('../prompts/unlock.ts');
  await app.manager.until(({ front, typing }) => front?.origin === origin && !typing, signal);
  await unlock(app, { signal, purpose: t('You are about to see what {origin} asks.', { origin }) });
}

/**
 * Call this before showing anything from a site. It refuses a blocked site and marks a new one. A
 * locked vault with several users is unlocked first, to learn which user this is.
 */
export async function admit(
  app: App,
  session: TinguinSession,
  origin: string,
  signal: AbortSignal,
): Promise<void> {
  const [{ status, users }] = await Promise.all([
    app.vault.refresh(),
    checkStanding(app, session, origin),
  ]);
  if (status !== 'locked' || users.length === 1) return;
  await unlockFor(app, origin, signal);
  await checkStanding(app, session, origin);
}
