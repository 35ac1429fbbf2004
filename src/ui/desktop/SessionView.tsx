import { memo, useLayoutEffect, useRef, type FocusEvent, type ReactNode } from 'react';
import { useStore } from 'zustand';
import { t } from '../../protocol/language/words.ts';
import { stackOf } from '../../tinguin/placement.ts';
import type { SessionState, TinguinSession } from '../../tinguin/session.ts';
import { panelId } from '../chrome/ids.ts';
import { useManager, useManagerState } from '../manager-context.ts';
import { nameOf } from '../own-words.ts';
import type { Body } from './body.ts';
import { focusWindow } from './focus.ts';
import { frameStyle } from './frame-style.ts';
import { Frame, frameId } from './Frame.tsx';
import { Notice } from './Notice.tsx';

interface SessionViewProps {
  session: TinguinSession;
  Body: Body;
}

/** The window that is the person's next concern: a request, or else the latest with content. */
function mainWindowId({ windows }: SessionState): string | undefined {
  const placed =
    windows.findLast(({ window }) => window.kind === 'Approval') ??
    windows.findLast(({ window }) => window.kind !== 'ProgressBar');
  return placed && frameId(placed.window);
}

/** Gives the focus to a new window, or back to where it was, but never while the person types. */
function useSessionFocus(state: SessionState): (event: FocusEvent<HTMLElement>) => void {
  const { store } = useManager();
  const { inFront, visits } = state;
  const isUncovered = useManagerState(({ prompts }) => inFront && prompts.length === 0);
  const main = mainWindowId(state);
  const last = useRef<HTMLElement>(null);

  useLayoutEffect(() => {
    if (!store.getState().typing) last.current = null;
  }, [store, main]);

  useLayoutEffect(() => {
    if (!isUncovered || store.getState().typing) return;
    const frame = main === undefined ? null : document.getElementById(main);
    if (last.current?.isConnected) last.current.focus({ preventScroll: true });
    else if (frame) focusWindow(frame);
  }, [store, isUncovered, visits, main]);

  return ({ target }) => {
    last.current = target.hasAttribute('data-guarded') ? null : target;
  };
}

function Windows({ session, Body }: SessionViewProps): ReactNode {
  const state = useStore(session.store);
  const onFocus = useSessionFocus(state);
  const stack = stackOf(state);
  const tiles = state.windows.filter(({ position }) => position === 'tile');
  const top = stack.at(-1);
  const isFilledByRequest = top?.window.kind === 'Approval' && top.maximised;
  return (
    <div
      className="tg-session"
      role="tabpanel"
      id={panelId(session)}
      aria-label={nameOf(session)}
      hidden={!state.inFront}
      data-tiling={state.tiling}
      onFocus={onFocus}
    >
      {state.windows.map((placed) => (
        <Frame
          key={placed.window.id}
          session={session}
          placed={placed}
          style={frameStyle(placed, stack.indexOf(placed), tiles.indexOf(placed), tiles.length)}
          isTop={placed === top}
          isAlone={stack.length === 1}
          inert={isFilledByRequest && placed !== top}
          Body={Body}
        />
      ))}
      {stack.length === 0 && (
        <Notice
          title={state.lock === 'waiting' ? t('Waiting for its turn') : t('Nothing to show yet')}
        >
          {t('The windows of this session will appear here.')}
        </Notice>
      )}
    </div>
  );
}

/** Once seen, a session stays in the page, so that typed text and scroll positions survive. */
export const SessionView = memo(function SessionView(props: SessionViewProps): ReactNode {
  const seen = useStore(props.session.store, ({ visits }) => visits > 0);
  return seen && <Windows {...props} />;
});
