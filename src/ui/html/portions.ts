/** About 30 ms of layout, counted in characters. An element costs as much as 30 of them. */
const PORTION = 60_000;
const ELEMENT = 30;
/** Adding to one of these leaves its earlier children as they are. A table or paragraph would be laid out again. */
const DIVISIBLE = /^(div|blockquote|ol|ul|dl)$/;

interface Piece {
  parent: Element;
  node: ChildNode;
}

function sizeOf(node: Node): number {
  const elements = node instanceof Element ? 1 + node.querySelectorAll('*').length : 0;
  return (node.textContent?.length ?? 0) + ELEMENT * elements;
}

/**
 * Laying out a long text at once would stop the window for seconds. This takes all but its first
 * portion out of `root`, and returns the other portions in reading order.
 */
export function takePortions(root: Element): Piece[][] {
  const portions: Piece[][] = [];
  let room = 0;
  function divide(parent: Element): void {
    for (const node of [...parent.childNodes]) {
      const size = sizeOf(node);
      const isDivided = size > PORTION && node instanceof Element && DIVISIBLE.test(node.localName);
      if (room <= 0) {
        portions.push([]);
        room = PORTION;
      }
      portions.at(-1)?.push({ parent, node });
      if (isDivided) divide(node);
      else room -= size;
    }
  }
  divide(root);
  const [first = [], ...later] = portions;
  if (later.length === 0) return [];
  // Removing thousands of children one by one takes seconds.
  for (const parent of new Set(portions.flat().map((piece) => piece.parent)))
    parent.replaceChildren();
  putBack(first);
  return later;
}

/** Returns the elements that it has put back. */
export function putBack(portion: Piece[]): Element[] {
  for (const { parent, node } of portion) parent.append(node);
  return portion.map(({ node }) => node).filter((node) => node instanceof Element);
}
