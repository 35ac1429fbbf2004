import { type Budget } from './budget.ts';
import type { Style } from './style.ts';
import { partsOf } from './values.ts';

interface Counter {
  value: number;
  /** What a list item adds to it. */
  step: number;
  /** How deep the element is that made it. */
  depth: number;
}

export const LIST_ITEM = 'list-item';

/** `a 2 b` gives a with 2, and b with `usual`. */
function pairsOf(value: string, usual: number): [name: string, amount: number][] {
  const pairs: [string, number][] = [];
  // The browser has worked out any sum, and writes it as `calc(4)`.
  for (const part of value === 'none' ? [] : partsOf(value.replace(/calc\((.*?)\)/g, '$1'))) {
    const last = pairs.at(-1);
    if (last && /^-?\d/.test(part)) last[1] = Math.round(Number(part));
    else pairs.push([part, usual]);
  }
  return pairs;
}

function integerAttribute(element: Element, name: string): number | undefined {
  const value = Number.parseInt(element.getAttribute(name) ?? '', 10);
  return Math.abs(value) < 2 ** 31 ? value : undefined;
}

const LISTS = 'ol, ul, menu, dir';

function countItems(list: Element): number {
  return [...list.querySelectorAll('li:not([hidden])')].filter(
    (item) => item.closest(LISTS) === list,
  ).length;
}

/** The counters of CSS Lists 3, as the page is walked in order. A list's own numbers are one of them. */
export class Counters {
  readonly #nests = new Map<string, Counter[]>();
  /** For each open element, the counters that its children have made. */
  readonly #made: Set<string>[] = [new Set()];
  /** By the depth of each open element, its counters that shadow an outer one of the same name. */
  readonly #hiding = new Map<number, Set<string>>();

  /** A copy that goes on counting by itself. */
  fork(budget: Budget): Counters {
    const copy = new Counters();
    for (const [name, nest] of this.#nests) {
      budget.spend(nest.length);
      copy.#nests.set(
        name,
        nest.map((counter) => ({ ...counter, depth: 0 })),
      );
    }
    return copy;
  }

  /** From the outermost counter of this name to the innermost. */
  valuesOf(name: string): number[] {
    return this.#nests.get(name)?.map(({ value }) => value) ?? [0];
  }

  /** Applies what an element, or with no element a pseudo-element, does to the counters. */
  enter(style: Style, element?: Element): void {
    const resets = pairsOf(style.get('counter-reset'), 0);
    const increments = pairsOf(style.get('counter-increment'), 1);
    if (element && /^(ol|ul|menu|dir)$/.test(element.localName)) this.#startList(element);
    for (const [name, value] of resets)
      if (name !== LIST_ITEM || !element?.hasAttribute('start')) this.#reset(name, value);
    for (const [name, amount] of increments) this.#innermost(name).value += amount;
    if (element && style.get('display').includes(LIST_ITEM)) {
      const counter = this.#innermost(LIST_ITEM);
      if (!increments.some(([name]) => name === LIST_ITEM)) counter.value += counter.step;
      counter.value = integerAttribute(element, 'value') ?? counter.value;
    }
    for (const [name, value] of pairsOf(style.get('counter-set'), 0))
      this.#innermost(name).value = value;
    this.#made.push(new Set());
  }

  /**
   * Leaves an element. Its counters stay in scope for its later siblings, unless they shadow an
   * outer counter.
   */
  leave(): void {
    for (const name of this.#made.pop() ?? []) this.#nests.delete(name);
    const depth = this.#made.length;
    for (const name of this.#hiding.get(depth) ?? []) this.#nests.get(name)?.pop();
    this.#hiding.delete(depth);
  }

  #startList(list: Element): void {
    const isOrdered = list.localName === 'ol';
    const step = isOrdered && list.hasAttribute('reversed') ? -1 : 1;
    const start = isOrdered ? integerAttribute(list, 'start') : undefined;
    this.#reset(LIST_ITEM, (start ?? (step === 1 ? 1 : countItems(list))) - step).step = step;
  }

  #innermost(name: string): Counter {
    return this.#nests.get(name)?.at(-1) ?? this.#reset(name, 0);
  }

  #reset(name: string, value: number): Counter {
    const depth = this.#made.length;
    const nest = (this.#nests.get(name) ?? []).filter((counter) => counter.depth < depth);
    const counter = { value, step: 1, depth };
    this.#nests.set(name, [...nest, counter]);
    if (nest.length === 0) this.#made.at(-1)?.add(name);
    else this.#hiding.set(depth, (this.#hiding.get(depth) ?? new Set<string>()).add(name));
    return counter;
  }
}
