import type { Style } from '../css/style.ts';

/** An element, or the words that CSS adds to one, with what its style says. */
export interface Box {
  /** Generated words have a new element, which is not yet in the page. */
  element: Element;
  style: Style;
  /** Whether it starts a line, sits in one as a piece of its own, or flows with the text around it. */
  flow: 'block' | 'piece' | 'inline';
  /** Whether it makes an item of each child, as a flex or grid container does. */
  hasItems: boolean;
  children: Box[];
  generated?: 'before' | 'after';
  /** Its number, bullet or tick box, if it is a list item that has one. */
  marker?: Element | undefined;
}

export function isOutOfFlow(style: Style): boolean {
  return (
    /left|right|start|end/.test(style.get('float')) || /absolute|fixed/.test(style.get('position'))
  );
}

/** Hidden text is shown, and so takes the place that its element usually has. */
export function displayOf(style: Style): string {
  const display = style.get('display');
  return (display === 'none' ? style.defaults.display : display) || 'inline';
}

/** Whether an element would not be there at all, and so would take no number. */
export function isLeftOut({ element, style }: Box): boolean {
  if (style.declared.has('display')) return style.get('display') === 'none';
  return element.hasAttribute('hidden');
}

/** Whether it would take its place, but could not be seen there. */
export function isUnseen(style: Style): boolean {
  return (
    /hidden|collapse/.test(style.get('visibility')) ||
    style.get('opacity') === '0' ||
    style.fontPixels === 0
  );
}

export function newBox(element: Element, style: Style, parent: Box | undefined): Box {
  const display = displayOf(style);
  const isItem = parent?.hasItems ?? false;
  const isInline = /^(inline|contents|none|ruby.*)$/.test(display);
  const isBlock = isItem || isOutOfFlow(style) || !(isInline || display.includes('inline'));
  return {
    element,
    style,
    flow: isBlock ? 'block' : isInline ? 'inline' : 'piece',
    hasItems:
      /flex|grid|table-row$|-webkit-box/.test(display) || (isItem && display === 'contents'),
    children: [],
  };
}

export function* allBoxes(root: Box): Generator<Box> {
  const waiting = [root];
  for (let box; (box = waiting.pop());) {
    yield box;
    for (const child of box.children.toReversed()) waiting.push(child);
  }
}
