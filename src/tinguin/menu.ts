import { createStore, type StoreApi } from 'zustand/vanilla';
import { checkArgument } from '../protocol/errors.ts';

interface MenuItemState {
  /** `undefined` is a separator. */
  items: readonly (MenuItem | undefined)[];
  enabled: boolean;
  checked: boolean | undefined;
}

let lastId = 0;

/**
 * A menu, or an item in one. An item that is given items of its own opens a submenu.
 *
 * ```ts
 * const orders = TinguinManager.addMenu('Orders');
 * orders.addItem('New order', () => newOrder());
 * orders.addItem('Recent').addItem('Atlas', () => openOrder('Atlas'));
 * ```
 */
export class MenuItem {
  readonly title: string;
  /** @internal */
  readonly id: number = ++lastId;
  /** @internal */
  readonly action: (() => unknown) | undefined;
  /** @internal */
  readonly store: StoreApi<MenuItemState> = createStore<MenuItemState>(() => ({
    items: [],
    enabled: true,
    checked: undefined,
  }));
  /** @internal Whether the titles of this menu and its items are TINGUIN's own, and so are translated. */
  isOwn = false;
  #parent: MenuItem | undefined;

  /** @internal */
  constructor(title: string, action?: () => unknown) {
    checkArgument(typeof title === 'string', "A menu item's title is a string.");
    this.title = title;
    this.action = action;
  }

  /** Adds an item at the end, and returns it. `action` runs when the person chooses the item. */
  addItem(title: string, action?: () => unknown): MenuItem {
    const item = new MenuItem(title, action);
    item.#parent = this;
    item.isOwn = this.isOwn;
    this.store.setState(({ items }) => ({ items: [...items, item] }));
    return item;
  }

  /** Adds a dividing line after the items that are there so far. */
  addSeparator(): void {
    this.store.setState(({ items }) => ({ items: [...items, undefined] }));
  }

  /** Enables or disables the item. A disabled item cannot be chosen. */
  setEnabled(enabled: boolean): this {
    this.store.setState({ enabled });
    return this;
  }

  /** Makes the item one with a check mark. Its action decides what a click does to the mark. */
  setChecked(checked: boolean): this {
    this.store.setState({ checked });
    return this;
  }

  /** Removes the item from its menu, or the menu from the menu bar. */
  remove(): void {
    this.#parent?.store.setState(({ items }) => ({ items: items.filter((item) => item !== this) }));
  }
}
