import type { ReactNode } from 'react';
import { useStore } from 'zustand';
import { t } from '../../protocol/language/words.ts';
import type { TinguinSession } from '../../tinguin/session.ts';
import { useManagerState, useOption } from '../manager-context.ts';
import { surface } from '../surface.ts';

/** A site's words are marked as the site's, so that they cannot pass for TINGUIN's. */
function SiteStatus({ session, own }: { session: TinguinSession; own: string }): ReactNode {
  const text = useStore(session.store, ({ statusText }) => statusText);
  if (!text) return <p>{own}</p>;
  return (
    <p className="tg-site-status">
      <b>{t('The site says:')}</b> <bdi>{text}</bdi>
    </p>
  );
}

export function StatusLine({ standing }: { standing: string }): ReactNode {
  const text = useManagerState(({ statusText }) => statusText) || standing;
  const front = useManagerState((state) => state.front);
  const look = surface(useOption('StatusWindow.Color'));
  if (!useOption('StatusWindow.Show')) return null;
  return (
    <div className="tg-status" role="status" data-option="StatusWindow" {...look}>
      {front?.origin ? <SiteStatus session={front} own={text} /> : <p>{text}</p>}
    </div>
  );
}
