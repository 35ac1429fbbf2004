import type { ReactNode, RefObject } from 'react';
import { t } from '../../protocol/language/words.ts';
import type { PlacedWindow } from '../../tinguin/placement.ts';
import { Icon } from '../Icon.tsx';
import { titleOf } from '../own-words.ts';
import { reshapeByKey, reshapeByPointer, type Grip } from './reshape.ts';

const EDGES: Grip[] = ['n', 'e', 's', 'w', 'ne', 'nw', 'sw', 'se'];

export interface HandlesProps {
  placed: PlacedWindow;
  frame: RefObject<HTMLDivElement | null>;
  update: (changes: Partial<PlacedWindow>) => void;
}

/** The title bar and the edges, by which the person moves, resizes and maximises a window. */
export function Handles({ placed: { window, maximised }, frame, update }: HandlesProps): ReactNode {
  const toggleMaximised = (): void => update({ maximised: !maximised });
  return (
    <>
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
      {!maximised &&
        EDGES.map((edge) => (
          <div
            key={edge}
            className="tg-edge"
            data-edge={edge}
            onPointerDown={(event) => reshapeByPointer(event, frame.current, edge, update)}
          />
        ))}
    </>
  );
}
