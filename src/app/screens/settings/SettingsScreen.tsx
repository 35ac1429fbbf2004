import { useCallback, useState, type ReactNode } from 'react';
import { msg, plural, t } from '../../../protocol/language/words.ts';
import { setIdleMinutes } from '../../../vault/unlocking/index.ts';
import type { App } from '../../context/app.ts';
import { askToRestore } from '../../prompts/recovery.ts';
import { Button, Labelled, Problem } from '../parts/controls.tsx';
import type { ScreenProps } from '../parts/screen-props.ts';
import { lockedScreen, useFreshness } from '../parts/Unlocked.tsx';
import { useLoaded, useWork } from '../parts/use-work.ts';
import { askToBackUp } from './back-up.ts';
import { BackupReminder } from './BackupReminder.tsx';
import { askForNewMark } from './prompts.ts';
import { SiteKeysCard } from './SiteKeysCard.tsx';
import { WaysToUnlock } from './WaysToUnlock.tsx';

const IDLE_MINUTES = [1, 5, 15, 30, 60];

const LOCK_WORDS = {
  absent: msg('A vault will keep your settings.'),
  locked: msg('Unlock them to see your settings.'),
  purpose: msg('You are about to see your settings.'),
};

function Settings({ app, session }: ScreenProps): ReactNode {
  const { vault } = app;
  const [run, problem] = useWork();
  const [restored, setRestored] = useState<string>();
  const user = useLoaded(
    useCallback(() => vault.user(), [vault]),
    useFreshness({ app, session }),
  ).value;
  const ask = (prompt: (app: App, signal: AbortSignal) => Promise<void>) => () =>
    run(() => prompt(app, session.signal));
  const restore = ask(async (app, signal) => setRestored(await askToRestore(app, signal)));

  return (
    <>
      <Problem text={problem} />
      <section className="tg-card">
        <h2>{t('Backup')}</h2>
        <p>
          {t(
            'One encrypted file with your keys, receipts, sites and options. It has a password of its own. If this browser loses its data, only a backup brings all of them back.',
          )}
        </p>
        <BackupReminder app={app} session={session} />
        {restored && <p className="tg-good">{restored}</p>}
        <div className="tg-row">
          <Button primary onClick={ask(askToBackUp)}>
            {t('Back up…')}
          </Button>
          <Button onClick={restore}>{t('Restore…')}</Button>
        </div>
      </section>
      <WaysToUnlock app={app} session={session} />
      <SiteKeysCard app={app} session={session} />
      <section className="tg-card">
        <h2>{t('Locking')}</h2>
        <Labelled label={t('Lock when I am idle for')}>
          {(id) => (
            <select
              id={id}
              className="tg-input"
              value={user?.idleMinutes ?? vault.idleMinutes}
              onChange={({ target: { value } }) => run(() => setIdleMinutes(vault, Number(value)))}
            >
              {IDLE_MINUTES.map((minutes) => (
                <option key={minutes} value={minutes}>
                  {plural(minutes, '{count} minute', '{count} minutes')}
                </option>
              ))}
            </select>
          )}
        </Labelled>
        <div className="tg-row">
          <Button onClick={() => vault.lock()}>{t('Lock now')}</Button>

          {user?.role === 'officer' && (
            <Button onClick={ask(askForNewMark)}>{t('Change mark…')}</Button>
          )}
        </div>
      </section>
    </>
  );
}

export const SettingsScreen = lockedScreen(LOCK_WORDS, Settings);
