import type { Budget } from './budget.ts';
import { readStyleAttribute, type Block, type Declarations } from './declarations.ts';
import type { Part, Selector } from './selectors.ts';
import type { Rule } from './sheets.ts';

/** The winning declarations for an element, or for one of its pseudo-elements. */
export type Cascade = (element: Element, part: Part) => Declarations;

export const NOTHING: Declarations = new Map();

/** These look at an element's siblings or children, which is quick only for a whole page at once. */
const LOOKS_AROUND = /~|:has\(|:nth-|-of-type/;

function addTo<Key, Value>(lists: Map<Key, Value[]>, key: Key, value: Value): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

function indexByKey(page: Element): Map<string, Element[]> {
  const all = [page, ...page.querySelectorAll('*')];
  const index = new Map([['*', all]]);
  for (const element of all) {
    addTo(index, element.localName.toLowerCase(), element);
    if (element.id) addTo(index, `#${element.id.toLowerCase()}`, element);
    for (const name of element.classList) addTo(index, `.${name.toLowerCase()}`, element);
  }
  return index;
}

/** For each part of each element, the positions of the rules that select it. */
function matchRules(
  page: Element,
  rules: readonly Rule[],
  budget: Budget,
): Record<Part, Map<Element, number[]>> {
  const none = (): Map<Element, number[]> => new Map();
  const matched = { self: none(), before: none(), after: none(), marker: none() };
  if (rules.length === 0) return matched;
  const index = indexByKey(page);

  function select({ text, key }: Selector): Iterable<Element> {
    const candidates = index.get(key) ?? [];
    const isWholePage = candidates.length > 0 && LOOKS_AROUND.test(text);
    budget.spend((index.get(isWholePage ? '*' : key)?.length ?? 0) * Math.ceil(text.length / 50));
    try {
      if (isWholePage) return page.ownerDocument.querySelectorAll(text);
      return candidates.filter((element) => element.matches(text));
    } catch {
      // Some selectors are valid in a stylesheet but throw here, such as another browser's
      // pseudo-element.
      return [];
    }
  }

  for (const [position, { selector }] of rules.entries()) {
    for (const element of select(selector)) addTo(matched[selector.part], element, position);
  }
  return matched;
}

/** The browser matches the selectors. Elements that match the same rules share one result. */
export function createCascade(page: Element, rules: readonly Rule[], budget: Budget): Cascade {
  const matched = matchRules(page, rules, budget);
  const known = new Map<string, Declarations>([[';', NOTHING]]);

  function merge(positions: readonly number[], own: Block | undefined): Declarations {
    const found = positions.flatMap((position) => rules[position] ?? []);
    const blocks = (important: boolean): Declarations[] =>
      found.filter(({ isImportant }) => isImportant === important).map((rule) => rule.declarations);
    const entries = [...blocks(false), own?.normal, ...blocks(true), own?.important].flatMap(
      (block) => [...(block ?? [])],
    );
    budget.spend(entries.length);
    return new Map(entries);
  }

  return (element, part) => {
    const positions = matched[part].get(element) ?? [];
    const attribute = (part === 'self' && element.getAttribute('style')) || '';
    const key = `${positions.join()};${attribute}`;
    let declarations = known.get(key);
    if (!declarations) {
      declarations = merge(positions, attribute ? readStyleAttribute(attribute) : undefined);
      known.set(key, declarations);
    }
    return declarations;
  };
}
