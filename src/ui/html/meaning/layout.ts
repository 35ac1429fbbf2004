import type { Changes } from '../changes.ts';
import { rename, wrap } from '../rename.ts';
import { displayOf, isLeftOut, isOutOfFlow, isUnseen, type Box } from './box.ts';
import { hasRoom, hasWidth, type Gaps } from './gaps.ts';
import { isInRow, isOneLine, keepItems } from './items.ts';
import { keepRaised } from './raised.ts';
import { textsOf } from './symbols.ts';

/** These keep their place whatever their style says. */
const FIXED = /^(html|body|table|caption|colgroup|col|t(head|body|foot|r|d|h)|br|hr|img|pre)$/;
const HOLDS_NO_ITEMS = /^(html|table|t(head|body|foot|r))$/;

const isBlockByName = ({ style }: Box): boolean =>
  /block|list-item/.test(style.defaults.display ?? '');

/** A large first letter floats, but is still part of its word. */
function isDropCap({ element, style }: Box): boolean {
  return (
    style.get('float') === 'left' &&
    !hasWidth(style) &&
    /^\p{Pi}?\p{L}$/u.test(element.textContent) &&
    /^\p{L}/u.test(element.nextSibling?.textContent ?? '')
  );
}

function hasCells({ children }: Box): boolean {
  return children.length > 1 && children.every(({ style }) => displayOf(style) === 'table-cell');
}

/** Writes lines, cells and spaces where CSS sets text apart, and takes them out where it joins text. */
export function keepLayout(root: Box, gaps: Gaps, changes: Changes): void {
  function keepBlock(box: Box): void {
    const { element, style } = box;
    if (isBlockByName(box) || isDropCap(box)) return;
    // A number or a sign that hangs beside its text belongs on that text's line.
    if (isOutOfFlow(style) && (box.generated || isInRow(element))) return gaps.around(element);
    wrap([element], 'div');
    if (/\S/.test(element.textContent)) changes.add('apart');
  }

  function keepInline(box: Box): void {
    const { style } = box;
    if (isBlockByName(box)) {
      if (box.flow === 'piece' && (hasWidth(style) || !isOneLine(box))) return;
      box.element = rename(box.element, 'span');
    }
    keepRaised(box, changes);
    if (box.flow === 'piece')
      gaps.around(box.element, isBlockByName(box) || !isOneLine(box) ? 'words' : 'digits');
    if (box.generated && style.get('position') === 'relative') gaps.around(box.element, 'digits');
    for (const end of ['start', 'end'] as const)
      if (hasRoom(style, end)) gaps.add(box.element, end);
  }

  function keep(box: Box, isPlaced: boolean): void {
    const { element, style } = box;
    const isHidden =
      isLeftOut(box) || (isUnseen(style) && !(style.parent && isUnseen(style.parent)));
    if (isHidden && /\S/.test(element.textContent)) {
      changes.add('hidden');
      if (!FIXED.test(element.localName)) gaps.around(element);
    }
    // `display: none` replaced the flex or grid layout that may have set these children apart, so
    // put gaps between them.
    if (
      isLeftOut(box) &&
      textsOf(element).every(({ data }) => data.trim() === '') &&
      !FIXED.test(element.localName)
    )
      for (const child of box.children) if (!child.generated) gaps.around(child.element);
    const isFree = !isPlaced && !FIXED.test(element.localName);
    const item =
      isFree && box.marker && element.localName !== 'li' ? wrap([element], 'li') : element;
    if (isFree && !box.marker) (box.flow === 'block' ? keepBlock : keepInline)(box);
    const hasItems = (box.hasItems || hasCells(box)) && !HOLDS_NO_ITEMS.test(element.localName);
    const placed = new Set(hasItems ? keepItems(box, gaps, changes) : []);
    for (const child of box.children) keep(child, placed.has(child));
    if (style.fontPixels !== style.parent?.fontPixels) gaps.setSize(box.element, style.fontPixels);
    if (box.marker) item.prepend(box.marker);
  }

  keep(root, true);
}
