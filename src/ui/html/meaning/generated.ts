import type { Changes } from '../changes.ts';
import type { Budget } from '../css/budget.ts';
import {
  findCounterStyle,
  writeMarker,
  writeNumber,
  type CounterStyle,
} from '../css/counter-styles.ts';
import { LIST_ITEM, type Counters } from '../css/counters.ts';
import type { Sheets } from '../css/sheets.ts';
import type { Style } from '../css/style.ts';
import { callOf, isString, partsOf, textOf } from '../css/values.ts';

/** Stands for a picture among generated words. */
export const PICTURE = '\uFFFC';

const USUAL_QUOTES = '"“" "”" "‘" "’"';

/** Words that CSS adds cost more than a selector's match, since each must be drawn. */
const STEPS_PER_CHARACTER = 4;

/** Writes the words that CSS adds to a page: `content`, and the markers of lists. */
export class GeneratedText {
  #quoteDepth = 0;
  readonly #styles = new Map<string, CounterStyle | undefined>();

  constructor(
    private readonly rules: Sheets['counterStyles'],
    private readonly changes: Changes,
    private readonly budget: Budget,
  ) {}

  /** What follows a slash is for screen readers. If that is empty, a picture is decoration. */
  content(style: Style, counters: Counters): string {
    const parts = partsOf(style.get('content'));
    const slash = parts.indexOf('/');
    const isDecoration = slash >= 0 && parts[slash + 1] === '""';
    const text = parts
      .slice(0, slash < 0 ? undefined : slash)
      .map((part) => this.#paid(this.#write(part, style, counters)))
      .join('');
    return isDecoration ? text.replace(/[\uFFFC\p{Co}]/gu, '') : text;
  }

  listMarker(type: string, counters: Counters): string {
    if (type === 'none') return '';
    if (isString(type)) return this.#paid(textOf(type));
    const marker = writeMarker(
      counters.valuesOf(LIST_ITEM).at(-1) ?? 0,
      this.#find(type || 'disc'),
    );
    return this.rules.size > 0 ? this.#paid(marker) : marker;
  }

  #paid(text: string): string {
    this.budget.spend(1 + text.length * STEPS_PER_CHARACTER);
    return text;
  }

  #write(part: string, style: Style, counters: Counters): string {
    if (isString(part)) return textOf(part);
    if (part.endsWith('-quote')) return this.#quote(part, style.get('quotes'));
    const [call, name = '', ...rest] = callOf(part);
    if (call !== 'counter' && call !== 'counters')
      return /url|image/.test(call ?? '') ? PICTURE : '';
    const [glue = '""', type = 'decimal'] = call === 'counter' ? [undefined, ...rest] : rest;
    if (type === 'none') return '';
    const values = counters.valuesOf(name).slice(call === 'counter' ? -1 : 0);
    return values.map((value) => writeNumber(value, this.#find(type))).join(textOf(glue));
  }

  #quote(keyword: string, quotes: string): string {
    const opens = keyword.includes('open');
    if (!opens && this.#quoteDepth === 0) return '';
    const depth = opens ? this.#quoteDepth++ : --this.#quoteDepth;
    if (keyword.startsWith('no-') || quotes === 'none') return '';
    const marks = partsOf(isString(quotes) ? quotes : USUAL_QUOTES);
    return textOf(marks[Math.min(2 * depth, marks.length - 2) + (opens ? 0 : 1)] ?? '');
  }

  #find(name: string): CounterStyle | undefined {
    if (!this.#styles.has(name)) {
      this.budget.spend(this.rules.size ** 2);
      this.#styles.set(name, findCounterStyle(name, this.rules));
    }
    const style = this.#styles.get(name);
    if (!style) this.changes.refused.add(`the list style ${name.slice(0, 40)}`);
    return style;
  }
}
