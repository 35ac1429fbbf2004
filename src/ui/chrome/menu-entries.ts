import { t } from '../../protocol/language/words.ts';
import type { TinguinManager } from '../../tinguin/manager.ts';
import type { MenuItem } from '../../tinguin/menu.ts';
import { raise, tile } from '../../tinguin/placement.ts';
import type { TinguinSession } from '../../tinguin/session.ts';
import { openOptions, saveOptions } from '../options/open-options.tsx';
import { menuTitleOf, nameOf, titleOf } from '../own-words.ts';

/** One of the two built-in menus, one from `addMenu`, or a sheet's only menu. */
export type MenuSource = 'Tinguin' | 'Sessions' | 'Menu' | MenuItem;

export interface Entry {
  key: string | number;
  title: string;
  /** Smaller words after the title. */
  detail?: string | undefined;
  action?: (() => unknown) | undefined;
  entries?: Entries | undefined;
  disabled?: boolean;
  checked?: boolean | undefined;
  current?: boolean;
}

/** `undefined` is a separator. */
export type Entries = readonly (Entry | undefined)[];

const command = (title: string, action: () => unknown): Entry => ({ key: title, title, action });

function windowEntries({ store }: TinguinSession): Entries {
  return [
    command(t('Side by side'), () => store.setState((layout) => tile(layout, 'columns'))),
    command(t('Stacked'), () => store.setState((layout) => tile(layout, 'rows'))),
    undefined,
    ...store.getState().windows.map(({ window }) => ({
      key: window.id,
      title: titleOf(window),
      action: () => store.setState((layout) => raise(layout, window)),
    })),
  ];
}

function tinguinEntries(manager: TinguinManager): Entries {
  const { options } = manager;
  const { values } = options.store.getState();
  const { front } = manager.store.getState();
  const toggle = (
    title: string,
    name: 'SessionWindow.Show' | 'StatusWindow.Show' | 'AutoSave',
  ): Entry => ({
    ...command(title, () => options.set({ [name]: !values[name] })),
    checked: values[name],
  });
  return [
    command(t('Options…'), () => openOptions(manager)),
    toggle(t('Show session bar'), 'SessionWindow.Show'),
    toggle(t('Show status line'), 'StatusWindow.Show'),
    undefined,
    command(t('Save Options'), () => saveOptions(manager)),
    toggle(t('AutoSave'), 'AutoSave'),
    command(t('Reset'), () => options.reset()),
    undefined,
    {
      key: 'windows',
      title: t('Windows'),
      entries: front && windowEntries(front),
      disabled: !front?.store.getState().windows.length,
    },
  ];
}

function sessionEntries(manager: TinguinManager): Entries {
  const { sessions, front } = manager.store.getState();
  if (!front) return [{ key: 'none', title: t('No session is open'), disabled: true }];
  return [
    ...sessions.map((session) => ({
      key: session.id,
      title: nameOf(session),
      detail: session.origin,
      current: session === front,
      action: () => manager.front.choose(session),
    })),
    undefined,
    command(t('End this session'), () => manager.endSession(front)),
  ];
}

function addedEntries(menu: MenuItem): Entries {
  return menu.store.getState().items.map((item) => {
    if (!item) return undefined;
    const { items, enabled, checked } = item.store.getState();
    const entries = items.length > 0 ? addedEntries(item) : undefined;
    return {
      key: item.id,
      title: menuTitleOf(item),
      action: item.action,
      entries,
      checked,
      disabled: !enabled,
    };
  });
}

function sheetEntries(manager: TinguinManager): Entries {
  const added = manager.menuBar.store
    .getState()
    .items.flatMap((menu) => (menu ? [...addedEntries(menu), undefined] : []));
  return [...added, command(t('Options…'), () => openOptions(manager))];
}

/** What a menu holds at this moment. */
export function entriesOf(source: MenuSource, manager: TinguinManager): Entries {
  if (source === 'Menu') return sheetEntries(manager);
  if (source === 'Tinguin') return tinguinEntries(manager);
  return source === 'Sessions' ? sessionEntries(manager) : addedEntries(source);
}
