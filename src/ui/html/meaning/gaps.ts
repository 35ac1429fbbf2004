import type { Changes } from '../changes.ts';
import type { Property } from '../css/properties.ts';
import type { Style } from '../css/style.ts';
import { BLOCKS } from '../elements.ts';

/** Less room than this, in pixels, is narrower than a space. */
const MIN_GAP = 3;

export function hasWidth(style: Style): boolean {
  return [style.get('width'), style.get('min-width')].some((width) => /[1-9]/.test(width));
}

/** Whether a style leaves room at one end of its text. */
export function hasRoom(style: Style, end: 'start' | 'end'): boolean {
  if (style.declared.size === 0) return false;
  if (style.get('display').startsWith('inline-') && hasWidth(style)) return true;
  const side = (end === 'start') === (style.get('direction') === 'rtl') ? 'right' : 'left';
  const edges: Property[] = [
    `margin-${side}`,
    `margin-inline-${end}`,
    `padding-${side}`,
    `padding-inline-${end}`,
  ];
  // A percentage is of the line, and a formula is rarely written for nothing.
  const pixels = (edge: Property): number =>
    /^[1-9].*%$|^\w+\(.* /.test(style.get(edge)) ? MIN_GAP : style.pixels(edge);
  return edges.reduce((sum, edge) => sum + pixels(edge), 0) >= MIN_GAP;
}

/** Whether the texts on the two sides of a gap need a space. */
type Need = (before: string, after: string) => boolean;

const BETWEEN = {
  words: (before, after) =>
    /[^\s\p{Ps}\p{Pi}]$/u.test(before) && !/^(\s|[\p{Pe}\p{Pf}]|[.,;:!?](?!\d))/u.test(after),
  digits: (before, after) => /\p{N}$/u.test(before) && /^\p{N}/u.test(after),
} satisfies Record<string, Need>;

const ENDS_A_LINE = new Set([...BLOCKS, 'br', 'td', 'th']);

/** Places where CSS leaves room. Each becomes a space, but only if words would otherwise run together. */
export class Gaps {
  readonly #needs = new Map<Node, Need>();

  add(element: Element, end: 'start' | 'end', between: keyof typeof BETWEEN = 'words'): void {
    const gap = element.ownerDocument.createTextNode('');
    element[end === 'start' ? 'before' : 'after'](gap);
    this.#needs.set(gap, BETWEEN[between]);
  }

  around(element: Element, between?: keyof typeof BETWEEN): void {
    this.add(element, 'start', between);
    this.add(element, 'end', between);
  }

  fill(root: Element, changes: Changes): void {
    if (this.#needs.size === 0) return;
    let before = '';
    let open: Text[] = [];
    const read = (node: Node): void => {
      if (this.#needs.has(node)) open.push(node as Text);
      else if (node instanceof Text && node.data !== '') {
        const gap = open.find((each) => this.#needs.get(each)?.(before, node.data));
        gap?.appendData(' ');
        changes.add('apart', gap ? 1 : 0);
        [before, open] = [node.data.slice(-2), []];
      } else if (node instanceof Element && node.localName !== 'style') {
        if (ENDS_A_LINE.has(node.localName)) before = '';
        for (let child = node.firstChild; child; child = child.nextSibling) read(child);
        if (ENDS_A_LINE.has(node.localName)) before = '';
      }
    };
    read(root);
  }
}
