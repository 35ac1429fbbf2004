import {
  useEffect,
  useLayoutEffect,
  useRef,
  useState,
  type ComponentProps,
  type ReactNode,
  type RefObject,
} from 'react';
import { t } from '../../protocol/language/words.ts';
import { focusWindow } from '../desktop/focus.ts';

/** Whether `end` is still out of view. Only Chromium could tell this in CSS. */
function useHasMore(end: RefObject<HTMLElement | null>): boolean {
  const [hasMore, setHasMore] = useState(false);
  useEffect(() => {
    // A test's DOM may have no observer.
    if (!end.current || !('IntersectionObserver' in globalThis)) return undefined;
    const observer = new IntersectionObserver(
      (entries) => setHasMore(!entries.at(-1)?.isIntersecting),
      { root: end.current.parentElement },
    );
    observer.observe(end.current);
    return () => observer.disconnect();
  }, [end]);
  return hasMore;
}

/** The part of a window that scrolls. */
export function Content({ children, ...props }: ComponentProps<'div'>): ReactNode {
  const column = useRef<HTMLDivElement>(null);
  const end = useRef<HTMLDivElement>(null);
  const hasMore = useHasMore(end);

  // If this content loaded late, its frame got the focus instead. Move the focus inside now.
  useLayoutEffect(() => {
    const frame = column.current?.closest<HTMLElement>('[role=dialog]');
    if (frame && frame === document.activeElement) focusWindow(frame);
  }, []);

  return (
    <div
      className="tg-content"
      role="group"
      aria-label={t('Content')}
      tabIndex={0}
      data-more={hasMore ? '' : undefined}
      {...props}
    >
      <div ref={column} className="tg-column">
        {children}
      </div>
      <div ref={end} />
    </div>
  );
}
