import {
  useEffect,
  useEffectEvent,
  useRef,
  type DragEvent as ReactDragEvent,
  type RefObject,
} from 'react';
import { TARGETS, type Paint, type Target } from './targets.ts';

interface Draggable {
  draggable: true;
  onDragStart: (event: ReactDragEvent) => void;
  onDragEnd: () => void;
}

/**
 * Lets a colour, an image or a file be dropped on what it should paint, anywhere in this TINGUIN.
 * Returns the props for a thing to drag. What is dragged is kept here rather than in the drag's
 * data, which another site could fill.
 */
export function usePaintDrop(
  panel: RefObject<HTMLElement | null>,
  apply: (target: Target, paint: Paint) => void,
): (paint: Paint) => Draggable {
  const dragged = useRef<Paint>(undefined);
  const onDrop = useEffectEvent(apply);

  useEffect(() => {
    const root = panel.current?.closest<HTMLElement>('.tinguin');
    let marked: Element | null = null;

    function mark(element: Element | null): void {
      marked?.removeAttribute('data-drop');
      (marked = element)?.setAttribute('data-drop', '');
    }

    function onDrag(event: DragEvent): void {
      const isFile = event.dataTransfer?.types.includes('Files') ?? false;
      if (!dragged.current && !isFile) return;
      // A window that takes no paint shields the desktop behind it.
      const element = (event.target as Element).closest('[data-option], .tg-window');
      const target = TARGETS.find(({ name }) => name === element?.getAttribute('data-option'));
      // Without this, the browser would open a dropped file in TINGUIN's place.
      if (target || isFile) event.preventDefault();
      mark(target && event.type === 'dragover' ? element : null);
      const file = event.dataTransfer?.files[0];
      const paint = dragged.current ?? (file && { file });
      if (event.type === 'drop' && target && paint) onDrop(target, paint);
    }

    const watching = new AbortController();
    for (const type of ['dragover', 'dragleave', 'drop'] as const) {
      root?.addEventListener(type, onDrag, { signal: watching.signal });
    }
    return () => watching.abort();
  }, [panel]);

  return (paint) => ({
    draggable: true,
    onDragStart({ dataTransfer }) {
      dragged.current = paint;
      dataTransfer.setData('application/x-tinguin-paint', 'paint');
    },
    onDragEnd() {
      dragged.current = undefined;
    },
  });
}
