import { MAX_CSS_BYTES, MAX_SELECTOR_CHARACTERS } from '../../../protocol/limits.ts';
import type { Changes } from '../changes.ts';
import { StylesNotRead } from './budget.ts';
import { readBlock, type Declarations } from './declarations.ts';
import { readSelectors, type Selector } from './selectors.ts';

export interface Rule {
  selector: Selector;
  declarations: Declarations;
  isImportant: boolean;
}

export interface Sheets {
  /** From the weakest to the strongest. */
  rules: Rule[];
  counterStyles: Map<string, CSSCounterStyleRule>;
}

/** A cascade layer. Its own rules beat those of the layers inside it. */
interface Layer {
  inner: Map<unknown, Layer>;
  rules: Rule[];
}

const newLayer = (): Layer => ({ inner: new Map(), rules: [] });

function layerIn(outer: Layer, path: string): Layer {
  let layer = outer;
  for (const name of path === '' ? [Symbol()] : path.split('.', 32)) {
    const next = layer.inner.get(name) ?? newLayer();
    layer.inner.set(name, next);
    layer = next;
  }
  return layer;
}

function bySpecificity({ selector: a }: Rule, { selector: b }: Rule): number {
  return a.specificity.map((count, i) => count - (b.specificity[i] ?? 0)).find(Boolean) ?? 0;
}

function inCascadeOrder(top: Layer): Rule[] {
  const flatten = ({ inner, rules }: Layer): Rule[][] => [
    ...[...inner.values()].flatMap(flatten),
    rules.sort(bySpecificity),
  ];
  const layers = flatten(top);
  return [
    ...layers.flat().filter(({ isImportant }) => !isImportant),
    ...layers
      .reverse()
      .flat()
      .filter(({ isImportant }) => isImportant),
  ];
}

function addRules(layer: Layer, list: string, style: CSSStyleDeclaration): void {
  const { normal, important } = readBlock(style);
  if (normal.size + important.size === 0) return;
  for (const selector of readSelectors(list)) {
    if (normal.size > 0) layer.rules.push({ selector, declarations: normal, isImportant: false });
    if (important.size > 0)
      layer.rules.push({ selector, declarations: important, isImportant: true });
  }
}

function nest(list: string, outer: string | undefined): string {
  if (outer === undefined) return list;
  if (list.split('&').length * outer.length > 4 * MAX_SELECTOR_CHARACTERS)
    throw new StylesNotRead();
  return list.replace(/"(?:[^"\\]|\\.)*"|\\.|&/g, (found) =>
    found === '&' ? `:is(${outer})` : found,
  );
}

/** The sheet is never adopted by a page, so it draws nothing and fetches nothing. */
function parse(css: string): CSSRuleList {
  if (!('replaceSync' in CSSStyleSheet.prototype)) throw new StylesNotRead();
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(css);
  return sheet.cssRules;
}

/** Reads a page's `<style>` elements. Whatever depends on the size or kind of a screen is left out. */
export function readSheets(page: Element, changes: Changes): Sheets {
  const top = newLayer();
  const counterStyles = new Map<string, CSSCounterStyleRule>();

  function read(rules: CSSRuleList, layer: Layer, outer?: string): void {
    for (const rule of rules) {
      if (rule instanceof CSSStyleRule) {
        const list = nest(rule.selectorText, outer);
        addRules(layer, list, rule.style);
        // Safari before 16.5 has no nested rules.
        if ('cssRules' in rule) read(rule.cssRules, layer, list);
      } else if (rule instanceof CSSLayerBlockRule) {
        read(rule.cssRules, layerIn(layer, rule.name), outer);
      } else if (rule instanceof CSSLayerStatementRule) {
        for (const name of rule.nameList) layerIn(layer, name);
      } else if (rule instanceof CSSSupportsRule) {
        if (CSS.supports(rule.conditionText)) read(rule.cssRules, layer, outer);
      } else if (rule instanceof CSSConditionRule) {
        changes.add('media');
      } else if ('additiveSymbols' in rule) {
        const style = rule as CSSCounterStyleRule;
        counterStyles.set(style.name, style);
      } else if (outer !== undefined && 'style' in rule) {
        // Declarations that follow a nested rule.
        addRules(layer, outer, rule.style as CSSStyleDeclaration);
      }
    }
  }

  const sheets = [...page.querySelectorAll('style')];
  if (sheets.reduce((sum, { textContent }) => sum + textContent.length, 0) > MAX_CSS_BYTES)
    throw new StylesNotRead();
  for (const sheet of sheets) {
    if (/@import/i.test(sheet.textContent)) changes.add('linked');
    if (/(^|,)\s*(all|screen)?\s*(,|$)/i.test(sheet.getAttribute('media') ?? ''))
      read(parse(sheet.textContent.replace(/^\s*@import\s+url\([^)]*\)[^;]*;/gim, '')), top);
    else changes.add('media');
  }
  return { rules: inCascadeOrder(top), counterStyles };
}
