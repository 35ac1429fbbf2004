import type { Changes } from '../changes.ts';
import type { Property } from '../css/properties.ts';
import type { Style } from '../css/style.ts';
import { USUAL_FONT_PIXELS } from '../css/values.ts';
import { BLOCKS } from '../elements.ts';

/** Less room than this, in pixels, is narrower than a space. */
const MIN_GAP = 3;

export function differInSize(one: number, other: number): boolean {
  return Math.min(one, other) <= 0.85 * Math.max(one, other);
}

export function hasWidth(style: Style): boolean {
  return [style.get('width'), style.get('min-width'), style.get('inline-size')].some((width) =>
    /[1-9]/.test(width),
  );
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
  // A percentage or a formula cannot be measured here, so it is assumed to leave a gap.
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
  readonly #sizes = new Map<Node, number>();

  /** Digits of two sizes are two numbers, as in a price with small cents. */
  setSize(element: Element, pixels: number): void {
    this.#sizes.set(element, pixels);
  }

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
    if (this.#needs.size + this.#sizes.size === 0) return;
    let before = '';
    /** Undefined at the edge of raised or lowered text, which its note sets apart already. */
    let sizeBefore: number | undefined;
    let open: Text[] = [];

    const readText = (node: Text, size: number): void => {
      const isResized = sizeBefore !== undefined && differInSize(size, sizeBefore);
      const needsSpace =
        (isResized && BETWEEN.digits(before, node.data) ? node : undefined) ??
        open.find((gap) => this.#needs.get(gap)?.(before, node.data));
      needsSpace?.insertData(0, ' ');
      changes.add('apart', needsSpace ? 1 : 0);
      [before, sizeBefore, open] = [node.data.slice(-2), size, []];
    };
    const passEdge = ({ localName }: Element): void => {
      if (ENDS_A_LINE.has(localName)) before = '';
      if (/^su[bp]$/.test(localName)) sizeBefore = undefined;
    };
    const read = (node: Node, size: number): void => {
      if (this.#needs.has(node)) open.push(node as Text);
      else if (node instanceof Text && node.data !== '') readText(node, size);
      else if (node instanceof Element && node.localName !== 'style') {
        passEdge(node);
        for (let child = node.firstChild; child; child = child.nextSibling)
          read(child, this.#sizes.get(node) ?? size);
        passEdge(node);
      }
    };
    read(root, USUAL_FONT_PIXELS);
  }
}
