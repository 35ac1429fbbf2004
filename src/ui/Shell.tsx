import { useEffect, type ReactNode } from 'react';
import { useStore } from 'zustand';
import { directionOf } from '../protocol/language/languages.ts';
import { translator } from '../protocol/language/words.ts';
import type { TinguinManager } from '../tinguin/manager.ts';
import { Chrome } from './chrome/Chrome.tsx';
import { StatusLine } from './chrome/StatusLine.tsx';
import { DesktopParts, type Parts } from './desktop-parts.ts';
import type { Body } from './desktop/body.ts';
import { Desktop } from './desktop/Desktop.tsx';
import { ManagerContext } from './manager-context.ts';
import { SheetContext, useHasLoneRequest } from './sheet.ts';
import './styles/index.css';

interface ShellProps {
  manager: TinguinManager;
  Body: Body;
  parts: Parts;
  /** Shown while there is no session. */
  children: ReactNode;
  /** Locks the vault. With it, the lock state is a button. */
  onLock?: () => void;
  /** Stands in the chrome, under the mark. */
  banner?: ReactNode;
  /** With no session, the window is a plain sheet too. */
  isSheetWhenIdle?: boolean;
  /** What a desktop's status line says while there is no news. */
  standingStatus?: string;
}

/** Typing anywhere in the page counts, so that no dialog takes the focus from a host's own form. */
function useTypingWatch({ front }: TinguinManager): void {
  useEffect(() => {
    function onInput(event: Event): void {
      if ('inputType' in event) front.noteTyping();
    }
    document.addEventListener('input', onInput, true);
    return () => document.removeEventListener('input', onInput, true);
  }, [front]);
}

export function Shell({
  manager,
  Body,
  parts,
  children,
  onLock,
  banner,
  standingStatus = '',
  isSheetWhenIdle = false,
}: ShellProps): ReactNode {
  useTypingWatch(manager);
  const language = useStore(translator, (state) => state.language);
  // In English, `lang` and `dir` are left unset, so that the embedding page's own values apply.
  const tongue = language === 'en' ? {} : { lang: language, dir: directionOf(language) };
  const isSheet = useHasLoneRequest(manager) ?? isSheetWhenIdle;
  return (
    <ManagerContext value={manager}>
      <SheetContext value={isSheet}>
        <DesktopParts value={parts}>
          <div key={language} className="tinguin" {...tongue} data-sheet={isSheet ? '' : undefined}>
            <Chrome onLock={onLock}>{banner}</Chrome>
            <Desktop Body={Body}>{children}</Desktop>
            <StatusLine standing={isSheet ? '' : standingStatus} />
          </div>
        </DesktopParts>
      </SheetContext>
    </ManagerContext>
  );
}
