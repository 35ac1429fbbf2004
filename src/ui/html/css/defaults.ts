import { BLOCKS, RENAMED } from '../elements.ts';
import type { Property } from './properties.ts';

export type Values = Partial<Record<Property, string>>;

const BY_ELEMENT = new Map<string, Values>();

function give(names: readonly string[], values: Values): void {
  for (const name of names) BY_ELEMENT.set(name, { ...BY_ELEMENT.get(name), ...values });
}

const renamedBlocks = [...RENAMED].filter(([, to]) => BLOCKS.includes(to)).map(([name]) => name);
give([...BLOCKS, ...renamedBlocks, 'body', 'form', 'tbody', 'td', 'tfoot', 'th', 'thead'], {
  display: 'block',
});
give(['li'], { display: 'list-item' });
give(['ol'], { 'list-style-type': 'decimal' });
give(['ul', 'dir', 'menu'], { 'list-style-type': 'disc' });
give(['b', 'strong'], { 'font-weight': 'bold' });
give(['i', 'em'], { 'font-style': 'italic' });
give(['s', 'strike'], { 'text-decoration-line': 'line-through' });
give(['u'], { 'text-decoration-line': 'underline' });
give(['summary'], { 'counter-increment': 'list-item 0', 'list-style-type': 'none' });
give(['small'], { 'font-size': 'smaller' });

const LIST_TYPES = new Map(
  Object.entries({
    1: 'decimal',
    a: 'lower-alpha',
    A: 'upper-alpha',
    i: 'lower-roman',
    I: 'upper-roman',
  }),
);

function listTypeOf(element: Element): string | undefined {
  const [name, type] = [element.localName, element.getAttribute('type') ?? ''];
  const numbers = name === 'ol' || name === 'li' ? LIST_TYPES.get(type) : undefined;
  const takesBullets = name === 'ul' || name === 'li';
  return (
    numbers ??
    (takesBullets ? /^(none|disc|circle|square)$/.exec(type.toLowerCase())?.[0] : undefined)
  );
}

const NONE: Values = {};

/** What an element's name and attributes say, before any CSS. */
export function defaultsOf(element: Element): Values {
  const byName = BY_ELEMENT.get(element.localName) ?? NONE;
  if (!element.hasAttributes()) return byName;
  const values = { ...byName };
  const give = (property: Property, value: string | null | undefined): void => {
    if (value) values[property] = value;
  };
  give('list-style-type', listTypeOf(element));
  give('direction', /^(ltr|rtl)$/.exec(element.getAttribute('dir')?.toLowerCase() ?? '')?.[0]);
  if (element.localName === 'font') give('font-family', element.getAttribute('face'));
  if (element instanceof SVGElement)
    give('text-decoration-line', element.getAttribute('text-decoration'));
  return values;
}
