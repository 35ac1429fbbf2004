import { PROPERTIES, SHORTHANDS, type Property } from './properties.ts';

export interface Declaration {
  value: string;
  /** Where the value holds `var()` or `attr()`: the property or shorthand that it was written for. */
  writtenFor?: string;
}

/** By property. Custom properties are among them. */
export type Declarations = ReadonlyMap<string, Declaration>;

export interface Block {
  normal: Declarations;
  important: Declarations;
}

const SUBSTITUTES = /\b(var|attr)\(/i;

let scratch: CSSStyleDeclaration | undefined;

/** The browser's parser, on an element that is in no page. Nothing is drawn or fetched for it. */
function parse(css: string): CSSStyleDeclaration {
  scratch ??= document.createElement('span').style;
  scratch.cssText = css;
  return scratch;
}

/** Keeps the properties in `PROPERTIES` and custom properties, and drops the rest. */
export function readBlock(style: CSSStyleDeclaration): Block {
  const block = {
    normal: new Map<string, Declaration>(),
    important: new Map<string, Declaration>(),
  };
  const names = new Set(Array.from(style));
  function keep(property: string, source: string): void {
    const value = style.getPropertyValue(source);
    if (value === '') return;
    const rank = style.getPropertyPriority(source) ? block.important : block.normal;
    rank.set(property, SUBSTITUTES.test(value) ? { value, writtenFor: source } : { value });
  }

  // A shorthand that holds `var()` leaves its parts empty until the variable is known.
  const unknown = PROPERTIES.filter((name) => names.has(name) && !style.getPropertyValue(name));
  for (const shorthand of unknown.length > 0 ? SHORTHANDS : []) {
    if (!SUBSTITUTES.test(style.getPropertyValue(shorthand))) continue;
    const parts = Array.from(parse(`${shorthand}: initial`));
    for (const property of unknown) if (parts.includes(property)) keep(property, shorthand);
  }
  for (const property of PROPERTIES) keep(property, property);
  for (const name of names) if (name.startsWith('--')) keep(name, name);
  return block;
}

export function readStyleAttribute(css: string): Block {
  const style = document.createElement('span').style;
  style.cssText = css;
  return readBlock(style);
}

/** What a declaration gives `property` once its variables are filled in. */
export function valueAfter(property: Property, writtenFor: string, value: string): string {
  const style = parse('');
  style.setProperty(writtenFor, value);
  return style.getPropertyValue(property) || 'unset';
}
