import { TinguinError, type TinguinManager, type TinguinSession } from '../../../index.ts';
import { showForm } from './form.ts';
import { showPlacements } from './placements.ts';
import { showProgress } from './progress.ts';
import type { Stop } from './stop.ts';
import { takeTurns } from './turns.ts';
import { showWindows } from './windows.ts';

const STOPS: Record<string, Stop> = {
  Windows: showWindows,
  Form: showForm,
  Placement: showPlacements,
  Progress: showProgress,
  Lock: takeTurns,
};

let endTour: (() => void) | undefined;

/** Opens a live session for each part of TINGUIN, through the public API alone. */
export function startTour(manager: TinguinManager): void {
  endTour?.();
  const sessions = new Set<TinguinSession>();
  const menu = manager.addMenu('Tour');

  function open(name: string, work: Stop): TinguinSession {
    const session = manager.newSession(name);
    sessions.add(session);
    void work(session, { manager, open })
      .catch((error: unknown) => {
        if (!(error instanceof TinguinError && error.code === 'closed')) throw error;
      })
      .finally(() => manager.endSession(session));
    return session;
  }
  function bringToFront(session: TinguinSession): void {
    session.withLock(() => undefined).catch(() => undefined);
  }

  const again = menu.addItem('Open again');
  for (const [name, stop] of Object.entries(STOPS)) {
    again.addItem(name, () => bringToFront(open(name, stop)));
  }
  menu.addSeparator();
  endTour = () => {
    for (const session of sessions) manager.endSession(session);
    menu.remove();
    manager.setStatusText('The tour has ended.');
  };
  menu.addItem('End the tour', endTour);

  const [first] = Object.entries(STOPS).map(([name, stop]) => open(name, stop));
  if (first) bringToFront(first);
  manager.setStatusText('Each button in the bar is a session.');
  manager.addStatusText(' The Tour menu ends them all.');
}
