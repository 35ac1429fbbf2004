import { useLayoutEffect, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import { t } from '../../protocol/language/words.ts';
import { Icon } from '../Icon.tsx';
import { arrows } from '../arrows.ts';
import { useManager } from '../manager-context.ts';
import { entriesOf, type Entry, type MenuSource } from './menu-entries.ts';

interface OpenMenuProps {
  source: MenuSource;
  title: string;
  onClose: () => void;
}

function Item({ entry, onPick }: { entry: Entry; onPick: () => void }): ReactNode {
  const { title, detail, entries, disabled, checked, current } = entry;
  return (
    <button
      type="button"
      role={checked === undefined ? 'menuitem' : 'menuitemcheckbox'}
      tabIndex={-1}
      data-key={entry.key}
      aria-checked={checked}
      aria-current={current || undefined}
      aria-disabled={disabled}
      aria-haspopup={entries && 'menu'}
      onPointerMove={({ currentTarget }) => currentTarget.focus({ preventScroll: true })}
      onClick={disabled ? undefined : onPick}
    >
      <span>{(checked ?? current) && <Icon name="check" />}</span>
      <span>
        <bdi>{title}</bdi>{' '}
        {detail && (
          <small dir="ltr" translate="no">
            {detail}
          </small>
        )}
      </span>
      {entries && <Icon name="next" />}
    </button>
  );
}

/** The item that an arrow key, Home, End or a first letter leads to. */
function itemFor(key: string, items: HTMLElement[]): HTMLElement | undefined {
  const at = items.findIndex((item) => item === document.activeElement);
  const steps: Partial<Record<string, number>> = {
    ArrowUp: at - 1,
    ArrowDown: at + 1,
    Home: 0,
    End: -1,
  };
  const step = steps[key];
  if (step !== undefined) return items.at(step % items.length);
  if (!/^\S$/u.test(key)) return undefined;
  return [...items.slice(at + 1), ...items.slice(0, at + 1)].find((item) =>
    item.textContent.toLowerCase().startsWith(key.toLowerCase()),
  );
}

/** A submenu takes its parent's place, so that any depth fits a phone. */
export function OpenMenu({ source, title, onClose }: OpenMenuProps): ReactNode {
  const manager = useManager();
  // The entries are those of the moment of opening, so that none moves under the pointer.
  const [entries] = useState(() => entriesOf(source, manager));
  const [{ path, left }, setPlace] = useState<{ path: Entry[]; left?: Entry }>({ path: [] });
  const menu = useRef<HTMLDivElement>(null);
  const parent = path.at(-1);
  const back = (): void => setPlace({ path: path.slice(0, -1), left: parent });
  const itemsOf = (list: Element): HTMLElement[] => [...list.querySelectorAll('button')];

  useLayoutEffect(() => {
    if (!menu.current) return;
    const items = itemsOf(menu.current);
    const start = items.find((item) =>
      left ? item.dataset.key === String(left.key) : item.hasAttribute('aria-current'),
    );
    (start ?? items[path.length > 0 ? 1 : 0])?.focus();
  }, [path, left]);

  function pick(entry: Entry): void {
    if (entry.entries) return setPlace({ path: [...path, entry] });
    onClose();
    entry.action?.();
  }

  function onKeyDown(event: KeyboardEvent): void {
    const { key, currentTarget } = event;
    const target = event.target as HTMLElement;
    if (key === 'Tab') return onClose();
    if (key === 'Enter' || key === ' ' || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    if (parent && (key === arrows().back || key === 'Escape')) back();
    else if (key === 'Escape') onClose();
    else if (key === arrows().on && target.hasAttribute('aria-haspopup')) target.click();
    else itemFor(key, itemsOf(currentTarget))?.focus();
  }

  return (
    <>
      <div className="tg-underlay" onClick={onClose} />
      <div
        ref={menu}
        className="tg-menu"
        role="menu"
        aria-label={parent?.title ?? title}
        tabIndex={0}
        onKeyDown={onKeyDown}
      >
        {parent && <Item entry={{ key: 'back', title: `‹ ${t('Back')}` }} onPick={back} />}
        {(parent?.entries ?? entries).map((entry, i) =>
          entry ? (
            <Item key={entry.key} entry={entry} onPick={() => pick(entry)} />
          ) : (
            <hr key={`separator ${i}`} />
          ),
        )}
      </div>
    </>
  );
}
