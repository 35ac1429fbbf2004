import { createContext, use, useCallback, useSyncExternalStore } from 'react';
import { useStore } from 'zustand';
import type { TinguinManager } from '../tinguin/manager.ts';
import type { SessionState } from '../tinguin/session.ts';

export const SheetContext = createContext(false);

/** Whether the window is a plain sheet: no session bar, no frames, and one menu button. */
export function useIsSheet(): boolean {
  return use(SheetContext);
}

function holdsOnlyRequest({ windows, isForRequest = false }: SessionState): boolean {
  return windows.length === 0
    ? isForRequest
    : windows.every(({ window }) => window.kind === 'Approval');
}

/** True for one request and nothing else, and undefined while there is no session. */
export function useHasLoneRequest(manager: TinguinManager): boolean | undefined {
  const sessions = useStore(manager.store, (state) => state.sessions);
  const lone = sessions.length === 1 ? sessions[0]?.store : undefined;
  const subscribe = useCallback(
    (listener: () => void) => lone?.subscribe(listener) ?? (() => undefined),
    [lone],
  );
  const read = (): boolean => lone !== undefined && holdsOnlyRequest(lone.getState());
  const isLone = useSyncExternalStore(subscribe, read, read);
  return sessions.length === 0 ? undefined : isLone;
}
