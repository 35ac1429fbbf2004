import { useRef, type CSSProperties, type ReactNode } from 'react';
import { t } from '../../protocol/language/words.ts';
import { change, raise, type PlacedWindow } from '../../tinguin/placement.ts';
import type { TinguinSession } from '../../tinguin/session.ts';
import type { InternalWindow } from '../../tinguin/windows/internal-window.ts';
import { Icon } from '../Icon.tsx';
import { titleOf } from '../own-words.ts';
import { useIsSheet } from '../sheet.ts';
import type { Body } from './body.ts';
import { Boundary } from './Boundary.tsx';
import { reshapeByKey, reshapeByPointer, type Grip } from './reshape.ts';

export const frameId = ({ id }: InternalWindow): string => `tg-window-${id}`;

const EDGES: Grip[] = ['n', 'e', 's', 'w', 'ne', 'nw', 'sw', 'se'];

interface FrameProps {
  session: TinguinSession;
  placed: PlacedWindow;
  style: CSSProperties;
  isTop: boolean;
  isAlone: boolean;
  inert: boolean;
  Body: Body;
}

/** A window's border and title bar, by which the person moves, resizes, raises and maximises it. */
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

  function update(changes: Partial<PlacedWindow>): void {
    session.store.setState((layout) => change(layout, window, changes));
  }
  function bringUp(): void {
    if (!isTop) session.store.setState((layout) => raise(layout, window));
  }
  const toggleMaximised = (): void => update({ maximised: !maximised });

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
      {hasTitleBar && (
        <div
          className="tg-title-bar"
          onPointerDown={(event) => reshapeByPointer(event, frame.current, 'move', update)}
        >
          <span className="tg-title" onDoubleClick={toggleMaximised}>
            <bdi>{titleOf(window)}</bdi>
          </span>
          <button
            type="button"
            className="tg-icon-button tg-move"
            aria-label={t('Move or resize')}
            title={t('Arrow keys move the window. With Shift, they resize it.')}
            onKeyDown={(event) => reshapeByKey(event, frame.current, update)}
          >
            <Icon name="move" />
          </button>
          <button
            type="button"
            className="tg-icon-button"
            aria-label={maximised ? t('Restore size') : t('Maximise')}
            title={maximised ? t('Restore size') : t('Maximise')}
            onPointerDown={(event) => event.stopPropagation()}
            onClick={toggleMaximised}
          >
            <Icon name={maximised ? 'restore' : 'maximise'} />
          </button>
        </div>
      )}
      <Boundary window={window}>
        <Body window={window} />
      </Boundary>
      {!maximised &&
        EDGES.map((edge) => (
          <div
            key={edge}
            className="tg-edge"
            data-edge={edge}
            onPointerDown={(event) => reshapeByPointer(event, frame.current, edge, update)}
          />
        ))}
    </div>
  );
}
