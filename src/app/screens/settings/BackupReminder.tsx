import { useCallback, type ReactNode } from 'react';
import { plural, t } from '../../../protocol/language/words.ts';
import { backupState } from '../../../vault/backups/index.ts';
import { formatTime } from '../parts/controls.tsx';
import type { ScreenProps } from '../parts/screen-props.ts';
import { useFreshness } from '../parts/Unlocked.tsx';
import { useLoaded } from '../parts/use-work.ts';

function describeLoss(losesSiteKeys: boolean, ownKeys: number): string | undefined {
  if (ownKeys === 0)
    return losesSiteKeys
      ? t('If this browser loses its data, you lose your keys for sites.')
      : undefined;
  return losesSiteKeys
    ? plural(
        ownKeys,
        'If this browser loses its data, you lose your keys for sites and {count} key of your own.',
        'If this browser loses its data, you lose your keys for sites and {count} keys of your own.',
      )
    : plural(
        ownKeys,
        'If this browser loses its data, you lose {count} key of your own.',
        'If this browser loses its data, you lose {count} keys of your own.',
      );
}

export function BackupReminder(props: ScreenProps): ReactNode {
  const { vault } = props.app;
  const { value } = useLoaded(
    useCallback(() => backupState(vault), [vault]),
    useFreshness(props),
  );
  if (!value) return null;
  const { at, unsaved, siteKeys } = value;
  if (at && siteKeys === 'backup' && unsaved.length === 0)
    return (
      <p className="tg-hint">
        {t('All your keys are in your last backup, of {time}.', { time: formatTime(at) })}
      </p>
    );
  const backup = at
    ? t('Your last backup, of {time}, is out of date.', { time: formatTime(at) })
    : t('You have no backup yet.');
  const loss = describeLoss(siteKeys === 'nowhere', unsaved.length);
  return (
    <p className={loss ? 'tg-note' : 'tg-hint'}>
      {backup} {loss ?? t('Your passkey brings back your keys for sites, but not your receipts.')}
    </p>
  );
}
