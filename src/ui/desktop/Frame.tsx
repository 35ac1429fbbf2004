import { use, useRef, type CSSProperties, type ReactNode } from 'react';
import { change, raise, type PlacedWindow } from '../../tinguin/placement.ts';
import type { TinguinSession } from '../../tinguin/session.ts';
import type { InternalWindow } from '../../tinguin/windows/internal-window.ts';
import { DesktopParts } from '../desktop-parts.ts';
import { titleOf } from '../own-words.ts';
import { useIsSheet } from '../sheet.ts';
import type { Body } from './body.ts';
import { Boundary } from './Boundary.tsx';

export const frameId = ({ id }: InternalWindow): string => `tg-window-${id}`;

interface FrameProps {
  session: TinguinSession;
  placed: PlacedWindow;
  style: CSSProperties;
  isTop: boolean;
  isAlone: boolean;
  inert: boolean;
  Body: Body;
}

/** A window's border. A click or the focus raises it. */
export function Frame({
  session,
  placed,
  style,
  isTop,
  isAlone,
  inert,
  Body,
}: FrameProps): ReactNode {
  const { window, position } = placed;
  const isSheet = useIsSheet();
  const maximised = placed.maximised || isSheet;
  // A screen that fills its session is named by its tab already.
  const hasTitleBar = !isSheet && !(isAlone && maximised && window.kind === 'Panel');
  const frame = useRef<HTMLDivElement>(null);
  const id = frameId(window);
  const { Handles } = use(DesktopParts);

  function update(changes: Partial<PlacedWindow>): void {
    session.store.setState((layout) => change(layout, window, changes));
  }
  function bringUp(): void {
    if (!isTop) session.store.setState((layout) => raise(layout, window));
  }

  return (
    <div
      ref={frame}
      id={id}
      className="tg-window"
      role="dialog"
      aria-label={titleOf(window)}
      lang={window.lang}
      tabIndex={-1}
      inert={inert}
      style={style}
      data-position={maximised ? 'maximised' : position}
      onPointerDownCapture={bringUp}
      onFocusCapture={bringUp}
    >
      {hasTitleBar && <Handles placed={placed} frame={frame} update={update} />}
      <Boundary window={window}>
        <Body window={window} />
      </Boundary>
    </div>
  );
}
