import { useEffect, type ReactNode } from 'react';
import { useStore } from 'zustand';
import { translator, msg, t } from '../../protocol/language/words.ts';
import { Approval } from '../../tinguin/windows/approval.ts';
import type { InternalWindow } from '../../tinguin/windows/internal-window.ts';
import { Notice } from '../../ui/desktop/Notice.tsx';
import { onDemand } from '../../ui/on-demand.tsx';
import { Shell } from '../../ui/Shell.tsx';
import { ApprovalBody } from '../../ui/windows/ApprovalBody.tsx';
import type { App } from '../context/app.ts';
import { Advice, MarkBanner, RemarkBanner } from './Advice.tsx';

/** The prompts that follow Approve are fetched while the person reads. */
const PRELOAD_MS = 400;

const later = (): Promise<typeof import('./later.ts')> => import('./later.ts');
const WindowBody = onDemand(async () => (await later()).WindowBody);
const PARTS = {
  SessionBar: onDemand(async () => (await later()).SessionBar),
  Handles: onDemand(async () => (await later()).Handles),
};

/** A request is drawn by code that is already here. Every other window loads on demand. */
function Body({ window }: { window: InternalWindow }): ReactNode {
  if (!(window instanceof Approval)) return <WindowBody window={window} />;
  return <ApprovalBody approval={window}>{window.draw(window) as ReactNode}</ApprovalBody>;
}

const CLOSE = { label: msg('Close this window'), run: (): void => window.close(), leaves: true };

function Idle({ app }: { app: App }): ReactNode {
  const notice = useStore(app.notice);
  const action = notice?.action ?? (notice?.isFinal ? CLOSE : undefined);
  return (
    notice && (
      <Notice title={t(notice.title)}>
        <p>{t(notice.text)}</p>
        {notice.detail && (
          <p className="tg-hint" lang="en" dir="ltr">
            {notice.detail}
          </p>
        )}
        <Advice app={app} notice={notice} />
        {action && (
          <button
            type="button"
            className="tg-button"
            data-leaves={action.leaves}
            onClick={action.run}
          >
            {t(action.label)}
          </button>
        )}
      </Notice>
    )
  );
}

export function AppView({ app }: { app: App }): ReactNode {
  useStore(translator);
  useEffect(() => {
    const timer = setTimeout(WindowBody.preload, PRELOAD_MS);
    return () => clearTimeout(timer);
  }, []);
  return (
    <Shell
      manager={app.manager}
      Body={Body}
      parts={PARTS}
      isSheetWhenIdle
      standingStatus={t('This is TINGUIN at {host}', { host: location.host })}
      banner={
        <>
          <MarkBanner app={app} />
          <RemarkBanner app={app} />
        </>
      }
      onLock={() => app.vault.lock()}
    >
      <Idle app={app} />
    </Shell>
  );
}

export function Refusal({ reason }: { reason: string }): ReactNode {
  return (
    <div className="tinguin">
      <Notice title={t('TINGUIN cannot run here')}>
        <p>
          {reason} {t('Type no password here.')}
        </p>
      </Notice>
    </div>
  );
}
