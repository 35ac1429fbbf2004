import { useEffect, useId, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import { useStore } from 'zustand';
import { msg, t } from '../../protocol/language/words.ts';
import type { Approval } from '../../tinguin/windows/approval.ts';
import { ApprovalGuard, type Hindrance } from './approval-guard.ts';
import { Content } from './Content.tsx';
import { DialogFoot, isFreshKey } from './DialogFoot.tsx';

const HINTS: Record<Hindrance | 'ready' | 'answered', string> = {
  away: msg('Click this window to go on.'),
  unread: msg('Scroll to the end first.'),
  settling: msg('One moment. Read it first.'),
  ready: msg('You sign what is shown here.'),
  answered: msg('Nothing is signed yet.'),
};

function longestHint(): string | undefined {
  const hints = Object.values(HINTS).map((hint) => t(hint));
  return hints.sort((a, b) => b.length - a.length)[0];
}

interface ApprovalBodyProps {
  approval: Approval;
  children: ReactNode;
}

/** The signed words, and the guarded button that signs them. */
export function ApprovalBody({ approval, children }: ApprovalBodyProps): ReactNode {
  const content = useRef<HTMLDivElement>(null);
  const button = useRef<HTMLButtonElement>(null);
  const guard = useRef<ApprovalGuard>(null);
  const [hindrance, setHindrance] = useState<Hindrance | undefined>('settling');
  const answered = useStore(approval.store, (state) => state.answered);
  const hintId = useId();

  useEffect(() => {
    if (!content.current || !button.current) return;
    const watching = new ApprovalGuard(content.current, button.current, setHindrance);
    guard.current = watching;
    return () => watching.stop();
  }, []);

  function declineOnEscape(event: KeyboardEvent): void {
    // A form would lose what was typed into it.
    const asksNothing = approval.store.getState().views.length === 0;
    if (event.key === 'Escape' && isFreshKey(event) && asksNothing) approval.press('right');
  }

  return (
    <div className="tg-body" data-answered={answered ? '' : undefined} onKeyDown={declineOnEscape}>
      <Content ref={content} role="region" aria-label={t('Request')} translate="no">
        {children}
      </Content>
      <DialogFoot
        dialog={approval}
        left={{
          ref: button,
          'aria-disabled': answered || hindrance !== undefined,
          'aria-describedby': hintId,
          ...{ 'data-guarded': '' },
          onPointerDown: () => guard.current?.begin(false),
          onKeyDown({ key, repeat }) {
            if (key === 'Enter' || key === ' ') guard.current?.begin(repeat);
          },
          onClick({ nativeEvent }) {
            if (guard.current?.accepts(nativeEvent)) approval.press('left');
          },
        }}
      >
        <p id={hintId} className="tg-why" data-hindrance={hindrance} data-longest={longestHint()}>
          <span>{t(HINTS[answered ? 'answered' : (hindrance ?? 'ready')])}</span>
        </p>
      </DialogFoot>
    </div>
  );
}
