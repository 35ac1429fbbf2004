import { useLayoutEffect, useMemo, useRef, type ReactNode } from 'react';
import { nameElements, sanitise } from './sanitise.ts';

/** Shows what the sanitiser has already made. */
export function CleanHtmlView({ root }: { root: HTMLElement }): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    host.current?.replaceChildren(root);
  }, [root]);
  return <div ref={host} className="tg-html" />;
}

/** HTML in a window that signs nothing: what cannot be shown is removed, with a notice. */
export function Html({ html, baseUrl }: { html: string; baseUrl?: string | undefined }): ReactNode {
  const { root, removed } = useMemo(() => sanitise(html, baseUrl), [html, baseUrl]);
  return (
    <>
      {removed.length > 0 && (
        <p className="tg-note" role="note">
          Removed from this text, because TINGUIN cannot show it: {nameElements(removed)}.
        </p>
      )}
      <CleanHtmlView root={root} />
    </>
  );
}
