import type { CSSProperties } from 'react';
import type { PlacedWindow } from '../../tinguin/placement.ts';

const px = (length: number | undefined): string | undefined =>
  length === undefined ? undefined : `${length}px`;

/** The numbers behind a window's rectangle. The style sheet keeps it within the desktop. */
export function frameStyle(
  { bounds }: PlacedWindow,
  zIndex: number,
  tile: number,
  tiles: number,
): CSSProperties {
  return {
    zIndex,
    '--tg-tile': tile,
    '--tg-tiles': tiles,
    '--tg-x': px(Math.max(0, bounds.x)),
    '--tg-y': px(Math.max(0, bounds.y)),
    '--tg-width': px(bounds.width),
    '--tg-height': px(bounds.height),
  } as CSSProperties;
}
