import { hasCode } from '../protocol/errors.ts';
import { explain } from '../protocol/language/problems.ts';
import type { TinguinManager } from './manager.ts';
import type { TinguinSession } from './session.ts';

const builtIn = new WeakSet<TinguinSession>();

export const isBuiltIn = (session: TinguinSession): boolean => builtIn.has(session);

/**
 * Opens one of TINGUIN's own screens at the person's wish, or returns to it. It takes no lock, so
 * no holder can keep the person from it. If `run` fails, the session ends.
 */
export function openBuiltIn(
  manager: TinguinManager,
  name: string,
  run: (session: TinguinSession) => unknown,
): void {
  const { sessions } = manager.store.getState();
  const known = sessions.find((session) => builtIn.has(session) && session.name === name);
  const session = known ?? manager.newSession(name);
  manager.front.choose(session);
  if (known) return;
  builtIn.add(session);
  new Promise((resolve) => resolve(run(session))).catch((error: unknown) => {
    manager.endSession(session);
    if (!hasCode(error, 'closed', 'declined')) manager.setStatusText(explain(error));
  });
}
