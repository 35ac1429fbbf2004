import { useLayoutEffect, useRef, type MouseEvent, type ReactNode } from 'react';
import { useStore } from 'zustand';
import { t } from '../../protocol/language/words.ts';
import type { Prompt } from '../../tinguin/manager-state.ts';
import { Mark } from '../chrome/Mark.tsx';
import { Icon } from '../Icon.tsx';
import type { Body } from './body.ts';
import { Boundary } from './Boundary.tsx';
import { focusWindow } from './focus.ts';

/** A stray click, such as the rest of a double click on Approve, leaves the focus in its field. */
function keepFocus(event: MouseEvent): void {
  if (event.target === event.currentTarget) event.preventDefault();
}

/**
 * The vault's prompts hang from the chrome, above every session, in a card that no
 * session's window can have.
 */
export function PromptLayer({ prompt, Body }: { prompt: Prompt; Body: Body }): ReactNode {
  const windows = useStore(prompt.session.store, (state) => state.windows);
  const card = useRef<HTMLDivElement>(null);
  const dialog = windows[0]?.window;

  useLayoutEffect(() => {
    if (card.current) focusWindow(card.current);
  }, [dialog]);

  return (
    <div className="tg-scrim" onMouseDown={keepFocus}>
      <div
        ref={card}
        className="tg-prompt"
        role="dialog"
        aria-modal
        lang={dialog?.lang}
        dir={dialog?.lang && 'ltr'}
        aria-label={dialog?.title}
        tabIndex={-1}
      >
        <div className="tg-prompt-head">
          <h2>
            <Icon name="locked" /> {dialog?.title}
          </h2>
          {prompt.mark && (
            <p>
              <Mark mark={prompt.mark} /> <span>{t('Not your mark? Stop here.')}</span>
            </p>
          )}
        </div>
        {windows.map(({ window }) => (
          <Boundary key={window.id} window={window}>
            <Body window={window} />
          </Boundary>
        ))}
      </div>
    </div>
  );
}
