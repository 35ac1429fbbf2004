import { wrapContent } from './rename.ts';
import { roleOf } from './roles.ts';

/** Sets an item's words beside its marker. The marker is real text, so "clause 3" means the same in a receipt. */
export function presentItem(item: Element): void {
  const first = item.firstElementChild;
  wrapContent(item, 'div');
  if (first && roleOf(first) === 'marker') item.prepend(first);
}
