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
  const { at, unsaved } = value;
  const last = at ? `your last backup, of ${formatTime(at)}` : undefined;
  if (unsaved.length === 0)
    return (
      <p className="tg-hint">
        {last ? `All your keys are in ${last}.` : 'You have no backup yet.'}
      </p>
    );
  const keys = unsaved.length === 1 ? '1 key is' : `${unsaved.length} keys are`;
  return (
    <p className="tg-note">{last ? `${keys} newer than ${last}.` : `${keys} in no backup yet.`}</p>
  );
}
