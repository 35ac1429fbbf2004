import { useCallback, type ReactNode } from 'react';
import { backupState } from '../../../vault/backups/index.ts';
import { formatTime } from '../parts/controls.tsx';
import type { ScreenProps } from '../parts/screen-props.ts';
import { useFreshness } from '../parts/Unlocked.tsx';
import { useLoaded } from '../parts/use-work.ts';

export function BackupReminder(props: ScreenProps): ReactNode {
  const { vault } = props.app;
  const { value } = useLoaded(
    useCallback(() => backupState(vault), [vault]),
    useFreshness(props),
  );
  if (!value) return null;
  const { at, unsaved, siteKeys } = value;
  const own =
    unsaved.length > 0 &&
    `${unsaved.length === 1 ? '1 key' : `${unsaved.length} keys`} of your own`;
  const missing = [siteKeys === 'nowhere' && 'your keys for sites', own]
    .filter(Boolean)
    .join(' and ');
  const isCurrent = siteKeys === 'backup' && !own;
  if (at && isCurrent)
    return <p className="tg-hint">All your keys are in your last backup, of {formatTime(at)}.</p>;
  const backup = at
    ? `Your last backup, of ${formatTime(at)}, is out of date.`
    : 'You have no backup yet.';
  return missing ? (
    <p className="tg-note">
      {backup} If this browser loses its data, you lose {missing}.
    </p>
  ) : (
    <p className="tg-hint">
      {backup} Your passkey brings back your keys for sites, but not your receipts.
    </p>
  );
}
