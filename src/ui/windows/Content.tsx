import { useLayoutEffect, useRef, type ComponentProps, type ReactNode } from 'react';
import { focusWindow } from '../desktop/focus.ts';

/** The part of a window that scrolls. */
export function Content({ children, ...props }: ComponentProps<'div'>): ReactNode {
  const column = useRef<HTMLDivElement>(null);

  // Where this was loaded on demand, the frame has held the focus for it.
  useLayoutEffect(() => {
    const frame = column.current?.closest<HTMLElement>('[role=dialog]');
    if (frame && frame === document.activeElement) focusWindow(frame);
  }, []);

  return (
    <div className="tg-content" role="group" aria-label="Content" tabIndex={0} {...props}>
      <div ref={column} className="tg-column">
        {children}
      </div>
    </div>
  );
}
