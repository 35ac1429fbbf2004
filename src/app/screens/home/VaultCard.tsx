import { useCallback, useEffect, type ReactNode } from 'react';
import { useStore } from 'zustand';
import { hasCode } from '../../../protocol/errors.ts';
import { msg, t } from '../../../protocol/language/words.ts';
import { lossWarning } from '../../prompts/persistence.ts';
import { askToReset, askToRestore } from '../../prompts/recovery.ts';
import { unlock } from '../../prompts/unlock.ts';
import { Button, Problem } from '../parts/controls.tsx';
import type { ScreenProps } from '../parts/screen-props.ts';
import { unlockLabel } from '../parts/Unlocked.tsx';
import { useLoaded, useWork } from '../parts/use-work.ts';
import { askToBackUp } from '../settings/back-up.ts';
import { BackupReminder } from '../settings/BackupReminder.tsx';

const STATES = {
  unread: [msg('Your vault could not be read yet.'), msg('Try again')],
  absent: [
    msg('You have no vault in this browser yet. A passkey sets one up with one touch.'),
    msg('Set up now'),
  ],
  locked: [msg('Your keys are locked. Unlock them to see your latest receipts.'), undefined],
  unlocked: [msg('Your keys are unlocked. They lock when you are idle.'), msg('Lock now')],
} as const;

/** WebKitGTK has no storage manager. */
const isPersisted = async (): Promise<boolean> =>
  'storage' in navigator && navigator.storage.persisted();

export function VaultCard({ app, session }: ScreenProps): ReactNode {
  const { vault } = app;
  const { status, mark, hasPasskey } = useStore(vault.state);
  const [run, problem] = useWork();
  const persisted = useLoaded(isPersisted, status).value;
  const [words, action] = STATES[status];
  const warning = status === 'absent' && lossWarning();
  const check = useCallback(
    () =>
      vault.refresh().then(
        () => false,
        (error: unknown) => hasCode(error, 'damaged'),
      ),
    [vault],
  );
  const isDamaged = useLoaded(check, status).value;
  useEffect(() => run(() => vault.refresh()), [run, vault]);

  async function act(): Promise<void> {
    if (status === 'unlocked') app.vault.lock();
    else await unlock(app, { signal: session.signal });
  }

  return (
    <section className="tg-card">
      <h2>{t('Your vault')}</h2>
      <p>{t(words)}</p>
      {warning && <p className="tg-note">{warning}</p>}
      {mark && persisted === false && (
        <p className="tg-hint">
          {t(
            'This browser has not promised to keep the vault. It may delete it when space is short, or after long disuse, so keep a backup or a synced passkey.',
          )}
        </p>
      )}
      {status === 'unlocked' && <BackupReminder app={app} session={session} />}
      <Problem text={problem} />
      <div className="tg-row">
        <Button primary={status === 'locked'} onClick={() => run(act)}>
          {t(action ?? unlockLabel(hasPasskey))}
        </Button>
        {isDamaged && (
          <Button onClick={() => run(() => askToReset(app, session.signal))}>
            {t('Delete the vault…')}
          </Button>
        )}
        {(status === 'absent' || isDamaged) && (
          <Button onClick={() => run(() => askToRestore(app, session.signal))}>
            {t('Restore…')}
          </Button>
        )}
        {status === 'unlocked' && (
          <Button onClick={() => run(() => askToBackUp(app, session.signal))}>
            {t('Back up…')}
          </Button>
        )}
      </div>
    </section>
  );
}
