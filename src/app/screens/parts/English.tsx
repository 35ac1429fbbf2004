import { createContext, use, type ReactNode } from 'react';
import { messageOf } from '../../../protocol/errors.ts';
import { explain } from '../../../protocol/language/problems.ts';
import { ENGLISH } from '../../../protocol/language/translator.ts';
import { plural, t } from '../../../protocol/language/words.ts';
import type { InternalWindow } from '../../../tinguin/windows/internal-window.ts';
import './parts.css';

const TRANSLATED = { t, plural, explain };
const UNTRANSLATED = { ...ENGLISH, explain: messageOf };

const InEnglish = createContext(false);

/** The specialists' screens are English in every language, with the details of their errors. */
export function English({ children }: { children: ReactNode }): ReactNode {
  return (
    <InEnglish value>
      <div lang="en" dir="ltr" className="tg-english">
        {children}
      </div>
    </InEnglish>
  );
}

/** For a part that both translated and English screens use. */
export function useWords(): typeof TRANSLATED {
  return use(InEnglish) ? UNTRANSLATED : TRANSLATED;
}

/** Marks a window of a specialists' screen as English. */
export function english<Window extends InternalWindow>(window: Window): Window {
  window.lang = 'en';
  return window;
}
