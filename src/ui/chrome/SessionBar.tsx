import { memo, useEffect, useRef, type KeyboardEvent, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { useStore } from 'zustand';
import { msg, t } from '../../protocol/language/words.ts';
import type { SessionState, TinguinSession } from '../../tinguin/session.ts';
import { arrows } from '../arrows.ts';
import { useManager, useManagerState, useOption } from '../manager-context.ts';
import { nameOf } from '../own-words.ts';
import { surface } from '../surface.ts';
import { panelId, tabId } from './ids.ts';

const WAITS = {
  lock: msg('{session} waits for its turn'),
  answer: msg('{session} waits for your answer'),
};

function waitOf({ lock, awaitsAnswer }: SessionState): keyof typeof WAITS | undefined {
  if (awaitsAnswer) return 'answer';
  return lock === 'waiting' ? 'lock' : undefined;
}

/** Each tab subscribes to its own session, so that a switch redraws only two tabs. */
const Tab = memo(function Tab({ session }: { session: TinguinSession }): ReactNode {
  const { front } = useManager();
  const selected = useStore(session.store, ({ inFront }) => inFront);
  const wait = useStore(session.store, waitOf);
  const tab = useRef<HTMLButtonElement>(null);

  useEffect(() => {
    // `scrollIntoView` would also scroll the page that embeds TINGUIN.
    const bar = tab.current?.parentElement;
    // A lone tab is in view, and to ask where it is would force a layout.
    if (!selected || !tab.current || !bar || bar.childElementCount === 1) return;
    const [own, all] = [tab.current.getBoundingClientRect(), bar.getBoundingClientRect()];
    bar.scrollLeft += Math.min(own.left - all.left, Math.max(0, own.right - all.right));
  }, [selected]);

  return (
    <button
      ref={tab}
      type="button"
      role="tab"
      id={tabId(session)}
      className="tg-tab"
      aria-selected={selected}
      aria-controls={selected ? panelId(session) : undefined}
      tabIndex={selected ? 0 : -1}
      title={wait ? t(WAITS[wait], { session: nameOf(session) }) : nameOf(session)}
      onClick={() => front.choose(session)}
    >
      <span className="tg-tab-words">
        {session.origin && (
          <small dir="ltr" translate="no">
            {session.origin.replace('https://', '')}{' '}
          </small>
        )}
        <bdi>{nameOf(session)}</bdi>
      </span>
      {wait && <span className="tg-wait" data-wait={wait} aria-hidden="true" />}
    </button>
  );
});

export function SessionBar(): ReactNode {
  const manager = useManager();
  const sessions = useManagerState((state) => state.sessions);
  const prompting = useManagerState(({ prompts }) => prompts.length > 0);
  const shown = useOption('SessionWindow.Show');
  const look = surface(useOption('SessionWindow.Color'), useOption('SessionWindow.Image'));
  if (!shown || sessions.length === 0) return null;

  function onKeyDown(event: KeyboardEvent): void {
    const at = sessions.findIndex(({ store }) => store.getState().inFront);
    const steps: Record<string, number> = {
      [arrows().back]: at - 1,
      [arrows().on]: at + 1,
      Home: 0,
      End: -1,
    };
    const next = sessions.at((steps[event.key] ?? Infinity) % sessions.length);
    if (!(event.key in steps) || !next) return;
    event.preventDefault();
    // A session takes the focus as it comes to the front. With the arrow keys, the bar keeps it.
    flushSync(() => manager.front.choose(next));
    document.getElementById(tabId(next))?.focus();
  }

  return (
    <div
      className="tg-bar"
      role="tablist"
      aria-label={t('Sessions')}
      data-option="SessionWindow"
      inert={prompting}
      onKeyDown={onKeyDown}
      onWheel={(event) => (event.currentTarget.scrollLeft += event.deltaY)}
      {...look}
    >
      {sessions.map((session) => (
        <Tab key={session.id} session={session} />
      ))}
    </div>
  );
}
