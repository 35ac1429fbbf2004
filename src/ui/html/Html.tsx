import { useLayoutEffect, useMemo, useRef, type ReactNode } from 'react';
import { t } from '../../protocol/language/words.ts';
import { fitTables } from './fit-tables.ts';
import { putBack, takePortions } from './portions.ts';
import { nameRefused, sanitise } from './sanitise.ts';

/**
 * Adds a long text to `host` a portion at a time. It returns a function that stops this and puts
 * all remaining portions back into `root`.
 */
function fill(host: HTMLElement, root: HTMLElement): () => void {
  const portions = takePortions(root);
  let timer: ReturnType<typeof setTimeout> | undefined;
  function goOn(added: Element[]): void {
    fitTables(host, added);
    // Approve waits for as long as this class is there.
    host.classList.toggle('tg-filling', portions.length > 0);
    host.ariaBusy = portions.length > 0 ? 'true' : null;
    if (portions.length === 0) return;
    // Browsers slow down a hidden window's timers, so add all the rest at once there.
    timer = setTimeout(() =>
      goOn(portions.splice(0, document.hidden ? Infinity : 1).flatMap(putBack)),
    );
  }
  host.replaceChildren(root);
  goOn([root]);
  return () => {
    clearTimeout(timer);
    portions.forEach(putBack);
  };
}

/** Fits the tables again whenever the width changes. It returns a function that stops this. */
function followWidth(host: HTMLElement): () => void {
  let width = host.clientWidth;
  function fit(): void {
    if (host.clientWidth === width) return;
    width = host.clientWidth;
    fitTables(host, [host]);
  }
  // Tables change the height that is being observed, so they wait for the next frame.
  const observer = new ResizeObserver(() => requestAnimationFrame(fit));
  observer.observe(host);
  return () => observer.disconnect();
}

/** Shows what the sanitiser has already made. */
export function CleanHtmlView({ root }: { root: HTMLElement }): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (!host.current) return undefined;
    const stopFollowing = root.querySelector('table') ? followWidth(host.current) : undefined;
    const stopFilling = fill(host.current, root);
    return () => {
      stopFilling();
      stopFollowing?.();
    };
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
