import type { Changes } from '../changes.ts';
import { callOf, partsOf } from '../css/values.ts';
import { wrap } from '../rename.ts';
import { roleOf, withRole } from '../roles.ts';
import { displayOf, isLeftOut, type Box } from './box.ts';
import type { Gaps } from './gaps.ts';

/** More or longer items than these are a page's layout, and each gets lines of its own. */
const MAX_COLUMNS = 8;
const MAX_CELL_CHARACTERS = 200;

interface Item {
  element: Element;
  /** Loose text between the children has none. */
  box?: Box;
}

function itemsOf({ element, children }: Box): Item[] {
  const boxes = new Map<Node, Box>(children.map((child) => [child.element, child]));
  const items: Item[] = [];
  let loose: Element | undefined;
  for (const node of [...element.childNodes]) {
    const box = boxes.get(node);
    if (box) {
      items.push({ element: box.element, box });
      loose = undefined;
    } else if (loose) loose.append(node);
    else if (
      node.nodeType !== Node.COMMENT_NODE &&
      node.nodeName !== 'STYLE' &&
      /\S/.test(node.textContent ?? '')
    )
      items.push({ element: (loose = wrap([node], 'span')) });
  }
  return items;
}

function inDrawnOrder({ style }: Box, items: readonly Item[]): Item[] {
  const orderOf = ({ box }: Item): number => Number(box?.style.get('order')) || 0;
  const sorted = items.toSorted((a, b) => orderOf(a) - orderOf(b));
  return displayOf(style).includes('flex') && style.get('flex-direction').endsWith('reverse')
    ? sorted.reverse()
    : sorted;
}

function countTracks(tracks: readonly string[]): number {
  return tracks.reduce((sum, track) => {
    const [call, times, ...inner] = callOf(track);
    return sum + (call === 'repeat' ? Number(times) * inner.length : 1);
  }, 0);
}

/** How many items stand side by side. Where that cannot be told, each stands alone. */
function countColumns({ style }: Box, items: readonly Item[]): number {
  if (!displayOf(style).includes('grid'))
    return style.get('flex-direction').startsWith('column') ? 1 : items.length;
  const isPlaced = items.some(({ box }) =>
    (['grid-column-start', 'grid-column-end', 'grid-row-start'] as const).some(
      (edge) => !/^(auto)?$/.test(box?.style.get(edge) ?? ''),
    ),
  );
  if (isPlaced || style.get('grid-auto-flow').includes('column')) return 1;
  return countTracks(partsOf(style.get('grid-template-columns').replace(/\[.*?\]/g, ' '))) || 1;
}

/** In a table's row, a new line or a new table would move the later values out of their columns. */
export function isInRow(element: Element): boolean {
  const cell = element.closest('td, th');
  return Boolean(cell?.previousElementSibling ?? cell?.nextElementSibling);
}

export function isOneLine(box: Box): boolean {
  return (
    !box.marker &&
    box.element.localName !== 'br' &&
    box.children.every((child) => child.flow !== 'block' && isOneLine(child))
  );
}

function fitsCell({ element, box }: Item): boolean {
  return (!box || isOneLine(box)) && element.textContent.trim().length <= MAX_CELL_CHARACTERS;
}

/** Rows that follow each other, as an invoice's do, share a table so that their columns line up. */
function tableBefore(element: Element, columns: number): HTMLTableElement | undefined {
  const isPlain = (each: Element): boolean => each.localName === 'div' && !each.hasAttribute('dir');
  let previous = element.previousSibling;
  while (previous instanceof Text && previous.data.trim() === '')
    previous = previous.previousSibling;
  if (!(previous instanceof Element && isPlain(previous) && isPlain(element))) return undefined;
  const table = previous.lastElementChild;
  if (!(table instanceof HTMLTableElement) || roleOf(table) !== 'row') return undefined;
  return table.firstElementChild?.firstElementChild?.childElementCount === columns
    ? table
    : undefined;
}

function setInTable(
  { element }: Box,
  items: readonly Item[],
  columns: number,
  mayShare: boolean,
): void {
  const create = (name: string): Element => element.ownerDocument.createElement(name);
  const shared = mayShare ? tableBefore(element, columns) : undefined;
  const body =
    shared?.firstElementChild ??
    element.appendChild(withRole(create('table'), 'row')).appendChild(create('tbody'));
  for (const [i, item] of items.entries()) {
    if (i % columns === 0) body.append(create('tr'));
    body.lastElementChild?.appendChild(create('td')).append(item.element);
  }
  if (!shared) return;
  // The white space in front of it goes too, or each further row would have more to look past.
  while (element.previousSibling instanceof Text) element.previousSibling.remove();
  element.remove();
}

/**
 * Sets the items of a flex or grid container, or the cells of a CSS table, apart and in their drawn
 * order. It returns the children that need no line of their own.
 */
export function keepItems(box: Box, gaps: Gaps, changes: Changes): readonly Box[] {
  const written = itemsOf(box);
  const items = inDrawnOrder(box, written);
  if (items.some((item, i) => item !== written[i])) {
    changes.add('reordered');
    for (const item of items) box.element.append(item.element);
  }
  const filled = items.filter(({ element }) => /\S/.test(element.textContent));
  const columns = countColumns(box, items);
  if (
    filled.length < 2 ||
    (columns === items.length &&
      (box.flow === 'piece' || (isInRow(box.element) && items.every(fitsCell))))
  ) {
    if (filled.length > 1) for (const item of items) gaps.around(item.element);
    return box.children;
  }
  changes.add('apart');
  if (columns < 2 || columns > MAX_COLUMNS || !items.every(fitsCell)) {
    for (const item of items) if (!item.box) wrap([item.element], 'div');
    return [];
  }
  // An item that was left out had no cell in the grid, so it follows the others.
  const hidden = new Set(
    columns < items.length ? items.filter((item) => item.box && isLeftOut(item.box)) : [],
  );
  setInTable(
    box,
    items.filter((item) => !hidden.has(item)),
    columns,
    hidden.size === 0,
  );
  for (const item of hidden) box.element.append(wrap([item.element], 'div'));
  return box.children;
}
