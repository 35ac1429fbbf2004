import type { KeyboardEvent, PointerEvent as ReactPointerEvent } from 'react';
import type { PlacedWindow } from '../../tinguin/placement.ts';

/** The title bar, or an edge or corner by its compass point. */
export type Grip = 'move' | 'n' | 'e' | 's' | 'w' | 'ne' | 'nw' | 'sw' | 'se';

type Update = (changes: Partial<PlacedWindow>) => void;

const MIN_WIDTH = 200;
const MIN_HEIGHT = 140;
const KEY_STEP = 16;
/** A pointer that moves less than this was a click. */
const SLOP = 4;

const clamp = (value: number, min: number, max: number): number =>
  Math.max(min, Math.min(value, max));

/** One axis of a drag, as the new start and length. */
function shift(
  [start, length, room, min]: [number, number, number, number],
  side: 'both' | 'start' | 'end' | undefined,
  by: number,
): [number, number] {
  const end = start + length;
  const least = Math.min(min, length);
  if (side === 'both') return [clamp(start + by, 0, room - length), length];
  if (side === 'end') return [start, clamp(length + by, least, room - start)];
  const moved = side ? clamp(start + by, 0, end - least) : start;
  return [moved, end - moved];
}

/** Measures a window where it is now, and returns a function that reshapes it from there. */
function grab(frame: HTMLElement, grip: Grip, update: Update): (dx: number, dy: number) => void {
  const rect = frame.getBoundingClientRect();
  const room = (frame.parentElement ?? frame).getBoundingClientRect();
  const side = (start: string, end: string): Parameters<typeof shift>[1] => {
    if (grip === 'move') return 'both';
    if (grip.includes(start)) return 'start';
    return grip.includes(end) ? 'end' : undefined;
  };
  // In a right-to-left desktop, x counts from the right, and west is the edge at which a line starts.
  const isMirrored = getComputedStyle(frame.parentElement ?? frame).direction === 'rtl';
  return (dx, dy) => {
    const [x, width] = shift(
      [isMirrored ? room.right - rect.right : rect.x - room.x, rect.width, room.width, MIN_WIDTH],
      side('w', 'e'),
      isMirrored ? -dx : dx,
    );
    const [y, height] = shift(
      [rect.y - room.y, rect.height, room.height, MIN_HEIGHT],
      side('n', 's'),
      dy,
    );
    update({ position: 'free', maximised: false, bounds: { x, y, width, height } });
  };
}

/** For mouse, pen and touch alike. */
export function reshapeByPointer(
  down: ReactPointerEvent,
  frame: HTMLElement | null,
  grip: Grip,
  update: Update,
): void {
  if (!frame || down.button !== 0 || frame.dataset.position === 'maximised') return;
  const reshape = grab(frame, grip, update);
  const drag = new AbortController();
  const { signal } = drag;
  let dragging = false;

  function onMove({ pointerId, clientX, clientY }: PointerEvent): void {
    if (pointerId !== down.pointerId) return;
    const [dx, dy] = [clientX - down.clientX, clientY - down.clientY];
    dragging ||= Math.hypot(dx, dy) > SLOP;
    if (dragging) reshape(dx, dy);
  }
  addEventListener('pointermove', onMove, { signal });
  addEventListener('pointerup', () => drag.abort(), { signal });
  addEventListener('pointercancel', () => drag.abort(), { signal });
}

const ARROWS: Partial<Record<string, [number, number]>> = {
  ArrowLeft: [-KEY_STEP, 0],
  ArrowRight: [KEY_STEP, 0],
  ArrowUp: [0, -KEY_STEP],
  ArrowDown: [0, KEY_STEP],
};

export function reshapeByKey(
  event: KeyboardEvent,
  frame: HTMLElement | null,
  update: Update,
): void {
  const step = ARROWS[event.key];
  if (!frame || !step) return;
  event.preventDefault();
  grab(frame, event.shiftKey ? 'se' : 'move', update)(...step);
}
