import type { Change, Changes } from '../changes.ts';
import type { Property } from '../css/properties.ts';
import { rename, wrap } from '../rename.ts';
import { allBoxes, isOutOfFlow, type Box } from './box.ts';

interface Emphasis {
  /** The elements that give this emphasis. The first is the one used in the output. */
  names: readonly [string, ...string[]];
  property: Property;
  change: Change;
  isOn: (box: Box, isOnAround: boolean) => boolean;
}

/**
 * An underline or strike-through extends to descendants, except inline blocks and those out of
 * flow.
 */
function line(kind: string): Emphasis['isOn'] {
  return ({ style, flow }, isOnAround) =>
    style.get('text-decoration-line').includes(kind) ||
    (isOnAround && flow !== 'piece' && !isOutOfFlow(style));
}

const EMPHASES: Emphasis[] = [
  {
    names: ['s', 'strike'],
    property: 'text-decoration-line',
    change: 'struck',
    isOn: line('line-through'),
  },
  { names: ['u'], property: 'text-decoration-line', change: 'emphasis', isOn: line('underline') },
  {
    names: ['b', 'strong'],
    property: 'font-weight',
    change: 'emphasis',
    isOn: ({ style }) =>
      /^bold/.test(style.get('font-weight')) || Number(style.get('font-weight')) >= 600,
  },
  {
    names: ['i', 'em'],
    property: 'font-style',
    change: 'emphasis',
    isOn: ({ style }) => /italic|oblique/.test(style.get('font-style')),
  },
];

/** Puts the emphasis's element around each stretch of a line that has it. */
function mark(
  root: Box,
  boxes: ReadonlyMap<Node, Box>,
  { names: [name], change, isOn }: Emphasis,
  changes: Changes,
): void {
  /**
   * Returns true if the whole node is emphasised, and then leaves the wrapping to its caller.
   * Otherwise it wraps the emphasised stretches inside the node.
   */
  function isWhole(node: ChildNode, isOnAround: boolean): boolean {
    if (!(node instanceof Element)) return isOnAround;
    // Deleted text is struck already.
    if (name === 's' && node.localName === 'del') return false;
    const box = boxes.get(node);
    const isOnHere = box ? isOn(box, isOnAround) : isOnAround;
    const stretches: ChildNode[][] = [[]];
    for (const child of [...node.childNodes]) {
      if (isWhole(child, isOnHere)) stretches.at(-1)?.push(child);
      else stretches.push([]);
    }
    if (isOnHere && stretches.length === 1 && box?.flow !== 'block') return true;
    for (const [first, ...rest] of stretches) {
      if (!first || ![first, ...rest].some(hasWords)) continue;
      wrap([first, ...rest], name);
      changes.add(change);
    }
    return false;
  }
  isWhole(root.element, false);
}

const hasWords = (node: Node): boolean =>
  node.nodeType !== Node.COMMENT_NODE && /\S/.test(node.textContent ?? '');

/** Writes what CSS strikes, underlines, or sets in bold or italics as the elements that mean the same. */
export function keepEmphasis(root: Box, changes: Changes): void {
  const all = [...allBoxes(root)];
  const styled = EMPHASES.filter(({ property }) =>
    all.some(({ style }) => style.declared.has(property)),
  );
  if (styled.length === 0) return;
  // CSS can also take an emphasis away, so these elements are written anew.
  const names = styled.flatMap((emphasis) => emphasis.names);
  for (const box of all)
    if (names.includes(box.element.localName)) box.element = rename(box.element, 'span');
  const boxes = new Map(all.map((box) => [box.element, box]));
  for (const emphasis of styled) mark(root, boxes, emphasis, changes);
}
