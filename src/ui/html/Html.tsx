import { useLayoutEffect, useMemo, useRef, type ReactNode } from 'react';
import { t } from '../../protocol/language/words.ts';
import { fitTables } from './fit-tables.ts';
import { nameRefused, sanitise } from './sanitise.ts';

/** Shows what the sanitiser has already made. */
export function CleanHtmlView({ root }: { root: HTMLElement }): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const element = host.current;
    if (!element) return undefined;
    element.replaceChildren(root);
    if (!root.querySelector('table')) return undefined;
    let width: number | undefined;
    function fit(): void {
      if (!element?.clientWidth || element.clientWidth === width) return;
      width = element.clientWidth;
      fitTables(element);
    }
    fit();
    // Tables change the height that is being observed, so they wait for the next frame.
    const observer = new ResizeObserver(() => requestAnimationFrame(fit));
    observer.observe(element);
    return () => observer.disconnect();
  }, [root]);
  return <div ref={host} className="tg-html" />;
}

/** HTML in a window that signs nothing: what cannot be shown is removed, with a notice. */
export function Html({ html, baseUrl }: { html: string; baseUrl?: string | undefined }): ReactNode {
  const { root, changes } = useMemo(() => sanitise(html, baseUrl), [html, baseUrl]);
  return (
    <>
      {changes.refused.size > 0 && (
        <p className="tg-note" role="note">
          {t('Removed from this text, because TINGUIN cannot show it: {parts}.', {
            parts: nameRefused(changes),
          })}
        </p>
      )}
      <CleanHtmlView root={root} />
    </>
  );
}
