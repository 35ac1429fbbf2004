import { useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import { useStore } from 'zustand';
import { msg, t } from '../../protocol/language/words.ts';
import type { MenuItem } from '../../tinguin/menu.ts';
import { Icon } from '../Icon.tsx';
import { useManager, useManagerState } from '../manager-context.ts';
import { onDemand } from '../on-demand.tsx';
import { menuTitleOf } from '../own-words.ts';
import { useIsSheet } from '../sheet.ts';
import type { MenuSource } from './menu-entries.ts';

const OpenMenu = onDemand(async () => (await import('./OpenMenu.tsx')).OpenMenu);

function MenuButton({ source, enabled }: { source: MenuSource; enabled: boolean }): ReactNode {
  const button = useRef<HTMLButtonElement>(null);
  const [open, setOpen] = useState(false);
  const title = typeof source === 'string' ? t(source) : menuTitleOf(source);
  if (open && !enabled) setOpen(false);

  function close(): void {
    setOpen(false);
    button.current?.focus();
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key !== 'ArrowDown') return;
    event.preventDefault();
    setOpen(true);
  }

  return (
    <>
      <button
        ref={button}
        type="button"
        className="tg-menu-button"
        aria-label={source === 'Menu' ? title : undefined}
        aria-haspopup="menu"
        aria-expanded={open}
        disabled={!enabled}
        onPointerEnter={OpenMenu.preload}
        onFocus={OpenMenu.preload}
        onClick={() => setOpen(!open)}
        onKeyDown={onKeyDown}
      >
        {source === 'Menu' ? <Icon name="menu" /> : title}
      </button>
      {open && <OpenMenu source={source} title={title} onClose={close} />}
    </>
  );
}

function AddedMenuButton({ menu, enabled }: { menu: MenuItem; enabled: boolean }): ReactNode {
  const usable = useStore(menu.store, (state) => state.enabled && state.items.length > 0);
  return <MenuButton source={menu} enabled={enabled && usable} />;
}

export function MenuBar(): ReactNode {
  const added = useStore(useManager().menuBar.store, ({ items }) => items);
  const enabled = useManagerState(({ prompts }) => prompts.length === 0);
  if (useIsSheet()) {
    return (
      <div className="tg-menus">
        <MenuButton key="all" source={msg('Menu')} enabled={enabled} />
      </div>
    );
  }
  return (
    <div className="tg-menus">
      <MenuButton source={msg('Tinguin')} enabled={enabled} />
      <MenuButton source={msg('Sessions')} enabled={enabled} />
      {added.map((menu) => menu && <AddedMenuButton key={menu.id} menu={menu} enabled={enabled} />)}
    </div>
  );
}
