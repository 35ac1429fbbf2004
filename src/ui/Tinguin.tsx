import type { ReactNode } from 'react';
import { t } from '../protocol/language/words.ts';
import { TinguinManager } from '../tinguin/manager.ts';
import { SessionBar } from './chrome/SessionBar.tsx';
import { Handles } from './desktop/Handles.tsx';
import { Notice } from './desktop/Notice.tsx';
import { Shell } from './Shell.tsx';
import { WindowBody } from './windows/WindowBody.tsx';

const PARTS = { SessionBar, Handles };

export interface TinguinProps {
  /** The default is `TinguinManager`. */
  manager?: TinguinManager;
  /** Shown while there is no session. */
  children?: ReactNode;
}

/**
 * Draws a manager: its menus, session bar, windows and status line. It fills its parent's height.
 *
 * ```tsx
 * import 'tinguin/style.css';
 *
 * createRoot(element).render(<Tinguin />);
 * ```
 */
export function Tinguin({ manager = TinguinManager, children }: TinguinProps): ReactNode {
  return (
    <Shell manager={manager} Body={WindowBody} parts={PARTS}>
      {children ?? (
        <Notice title={t('Nothing is open')}>{t('Questions for you will appear here.')}</Notice>
      )}
    </Shell>
  );
}
