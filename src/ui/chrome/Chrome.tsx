import { use, type ReactNode } from 'react';
import { useStore } from 'zustand';
import { t } from '../../protocol/language/words.ts';
import type { TinguinSession } from '../../tinguin/session.ts';
import { Icon } from '../Icon.tsx';
import { DesktopParts } from '../desktop-parts.ts';
import { useManager, useManagerState } from '../manager-context.ts';
import { useIsSheet } from '../sheet.ts';
import { Mark } from './Mark.tsx';
import { MenuBar } from './MenuBar.tsx';

function LockState({ onLock }: { onLock: (() => void) | undefined }): ReactNode {
  const status = useManagerState(({ vault }) => vault.status);
  const user = useManagerState(({ vault }) => vault.user);
  if (status !== 'locked' && status !== 'unlocked') return null;
  const state = (
    <>
      <Icon name={status} />
      <bdi className={user && status === 'unlocked' ? 'tg-lock-user' : 'tg-lock-word'}>
        {status === 'locked' ? t('Locked') : (user ?? t('Unlocked'))}
      </bdi>
    </>
  );
  return status === 'unlocked' && onLock ? (
    <button type="button" className="tg-lock" title={t('Lock now')} onClick={onLock}>
      {state}
    </button>
  ) : (
    <span className="tg-lock">{state}</span>
  );
}

function NoMark(): ReactNode {
  return useManagerState(({ vault }) => vault.status === 'absent') ? (
    <span className="tg-no-keys">{t('No keys in this browser yet')}</span>
  ) : (
    <span className="tg-brand">TINGUIN</span>
  );
}

function NewSite({ session }: { session: TinguinSession }): ReactNode {
  return (
    useStore(session.store, ({ isNewSite }) => isNewSite) && (
      <span className="tg-badge" title={t('You have not signed anything for this site before')}>
        {t('First request')}
      </span>
    )
  );
}

function Seal({ session }: { session: TinguinSession }): ReactNode {
  const seal = useStore(session.store, (state) => state.seal);
  return seal && <small className="tg-seal">{seal}</small>;
}

/** The whole origin, which wraps and is never cut short. No option touches it. */
function OriginStrip(): ReactNode {
  const manager = useManager();
  const session = useManagerState(({ front }) => front);
  const prompting = useManagerState(({ prompts }) => prompts.length > 0);
  const isSheet = useIsSheet();
  if (!session?.origin) return null;
  return (
    <div className="tg-origin">
      <Icon name="site" />
      <p>
        <span>
          {
            // Translators: A label in front of the address of the site that asks.
            t('From')
          }{' '}
        </span>
        <bdi dir="ltr" translate="no">
          {session.origin}
        </bdi>{' '}
        <NewSite session={session} />
        <Seal session={session} />
      </p>{' '}
      {!isSheet && (
        <button
          type="button"
          className="tg-icon-button"
          aria-label={t('End session')}
          title={t('End session')}
          inert={prompting}
          onClick={() => manager.endSession(session)}
        >
          <Icon name="close" />{' '}
        </button>
      )}{' '}
    </div>
  );
}

function OptionsNotice(): ReactNode {
  const { store } = useManager().options;
  const notice = useStore(store, (state) => state.notice);
  if (!notice) return null;
  return (
    <div className="tg-banner" role="alert">
      <p>{t(notice)}</p>
      <button
        type="button"
        className="tg-icon-button"
        aria-label={t('Dismiss')}
        onClick={() => store.setState({ notice: undefined })}
      >
        <Icon name="close" />
      </button>
    </div>
  );
}

/** The band at the top. It is outside the desktop, so no window can cover it. */
export function Chrome({
  onLock,
  children,
}: {
  onLock: (() => void) | undefined;
  children: ReactNode;
}): ReactNode {
  const { SessionBar } = use(DesktopParts);
  const mark = useManagerState(({ vault }) => vault.mark);
  const isSheet = useIsSheet();
  return (
    <div className="tg-chrome">
      <div className="tg-band">
        {mark ? <Mark mark={mark} /> : <NoMark />}
        <LockState onLock={onLock} />
        <MenuBar />
      </div>
      {children}
      <OptionsNotice />
      {!isSheet && <SessionBar />}
      <OriginStrip />
    </div>
  );
}
