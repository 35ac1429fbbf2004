import type { Placement } from '../protocol/placements.ts';
import type { Bounds, InternalWindow } from './windows/internal-window.ts';

export interface PlacedWindow {
  window: InternalWindow;
  position: 'tile' | 'centre' | 'free';
  bounds: Bounds;
  maximised: boolean;
  /** A window covers those with a lower layer. */
  layer: number;
}

/** Where a session's windows are. The desktop's size is not here: CSS fits this to it. */
export interface Layout {
  /** In the order in which they were added. */
  windows: readonly PlacedWindow[];
  tiling: 'columns' | 'rows';
}

function nextLayer({ windows }: Layout): number {
  return windows.reduce((top, { layer }) => Math.max(top, layer), 0) + 1;
}

export function change(
  { windows, tiling }: Layout,
  window: InternalWindow,
  changes: Partial<PlacedWindow>,
): Layout {
  return {
    tiling,
    windows: windows.map((each) => (each.window === window ? { ...each, ...changes } : each)),
  };
}

export function raise(layout: Layout, window: InternalWindow): Layout {
  return change(layout, window, { layer: nextLayer(layout) });
}

export function remove({ windows, tiling }: Layout, window: InternalWindow): Layout {
  return { tiling, windows: windows.filter((each) => each.window !== window) };
}

/** Tiles the windows that are there. A floating ProgressBar or request stays where it is. */
export function tile({ windows }: Layout, tiling: Layout['tiling']): Layout {
  const floats = ({ window }: PlacedWindow): boolean =>
    window.kind === 'ProgressBar' || window.kind === 'Approval';
  return {
    tiling,
    windows: windows.map((each) =>
      floats(each) ? each : { ...each, position: 'tile', maximised: false },
    ),
  };
}

/** Adds a window on top, or places it anew. */
export function place(layout: Layout, window: InternalWindow, placement: Placement): Layout {
  const tiles = placement === 'AUTO_PLACE_VERT' || placement === 'AUTO_PLACE_HORIZ';
  const around = tiles
    ? tile(layout, placement === 'AUTO_PLACE_VERT' ? 'columns' : 'rows')
    : layout;
  const placed: PlacedWindow = {
    window,
    position: tiles ? 'tile' : placement === 'SELF_PLACE' ? 'free' : 'centre',
    bounds: window.bounds,
    maximised: placement === 'AUTO_PLACE_CENTER_AND_MAXED',
    layer: nextLayer(layout),
  };
  return around.windows.some((each) => each.window === window)
    ? change(around, window, placed)
    : { tiling: around.tiling, windows: [...around.windows, placed] };
}

/**
 * From bottom to top. A request for signature is above all others, and a ProgressBar above the tile
 * that it lies on.
 */
export function stackOf({ windows }: Layout): PlacedWindow[] {
  const rank = ({ window, position, maximised }: PlacedWindow): number => {
    if (window.kind === 'Approval') return 2;
    return window.kind === 'ProgressBar' && position !== 'tile' && !maximised ? 1 : 0;
  };
  return windows.toSorted((a, b) => rank(a) - rank(b) || a.layer - b.layer);
}
