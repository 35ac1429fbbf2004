import { parse, specificity, stringify, type AST } from 'parsel-js';
import { MAX_SELECTOR_CHARACTERS } from '../../../protocol/limits.ts';
import { StylesNotRead } from './budget.ts';
import { textOf } from './values.ts';

/** An element itself, or one of the pseudo-elements that can add words to it. */
export type Part = 'self' | 'before' | 'after' | 'marker';

export interface Selector {
  /** Selects the element, without any pseudo-element. */
  text: string;
  part: Part;
  specificity: number[];
  /** A `#id`, `.class` or tag that every match has, in lower case. Otherwise `*`. */
  key: string;
}

const PSEUDO_ELEMENT = /::(before|after|marker)$/;

/** parsel misreads CSS escapes, so each is replaced by a placeholder that is valid in a name. */
function hideEscapes(list: string): string {
  return list.replace(/\\([\da-f]{1,6} ?|.)|[\uE000-\uE003]/gisu, (escape) => {
    return `\uE002${(textOf(escape).codePointAt(0) ?? 0).toString(16)}\uE003`;
  });
}

function restoreEscapes(text: string): string {
  return text.replace(/\uE002(\w+)\uE003/g, '\\$1 ');
}

function keyOf(selector: AST): string {
  if (selector.type === 'complex') return keyOf(selector.right);
  const tokens = selector.type === 'compound' ? selector.list : [selector];
  for (const type of ['id', 'class', 'type']) {
    const token = tokens.find((each) => each.type === type);
    if (token && 'content' in token) return textOf(restoreEscapes(token.content)).toLowerCase();
  }
  return '*';
}

function parseList(list: string): AST[] {
  if (list.length > MAX_SELECTOR_CHARACTERS) throw new StylesNotRead();
  try {
    const parsed = parse(hideEscapes(list));
    if (parsed) return parsed.type === 'list' ? parsed.list : [parsed];
  } catch {
    // Give up on all styles below. Skipping one rule could silently change a list's numbers.
  }
  throw new StylesNotRead();
}

/** The selectors of a list that the browser has already accepted. */
export function readSelectors(list: string): Selector[] {
  return parseList(list).map((selector) => {
    const whole = stringify(selector);
    const part = (PSEUDO_ELEMENT.exec(whole)?.[1] ?? 'self') as Part;
    const text = restoreEscapes(whole.replace(PSEUDO_ELEMENT, ':where(*)'));
    return { text, part, specificity: specificity(selector), key: keyOf(selector) };
  });
}
