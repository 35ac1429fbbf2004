const INHERITED = [
  'direction',
  'font-family',
  'font-style',
  'font-variant-position',
  'font-weight',
  'list-style-type',
  'quotes',
  'text-transform',
  'visibility',
  'white-space',
  'white-space-collapse',
] as const;

const OWN = [
  // What sets text apart, or puts it in another order.
  'display',
  'float',
  'position',
  'opacity',
  'width',
  'min-width',
  'inline-size',
  'order',
  'flex-direction',
  'grid-template-columns',
  'grid-auto-flow',
  'grid-column-start',
  'grid-column-end',
  'grid-row-start',
  'margin-left',
  'margin-right',
  'margin-inline-start',
  'margin-inline-end',
  'padding-left',
  'padding-right',
  'padding-inline-start',
  'padding-inline-end',
  // What strikes, raises, lowers or turns it.
  'text-decoration-line',
  'vertical-align',
  'top',
  'bottom',
  'font-size',
  'unicode-bidi',
  // What adds words and numbers.
  'content',
  'counter-reset',
  'counter-increment',
  'counter-set',
] as const;

/** The closed list of what is read from a site's CSS. docs/documents.md has it in words. */
export const PROPERTIES = [...INHERITED, ...OWN];

export type Property = (typeof PROPERTIES)[number];

const IS_INHERITED = new Set<string>(INHERITED);

export function isInherited(property: Property): boolean {
  return IS_INHERITED.has(property);
}

/** The shorthands that set any of these properties. */
export const SHORTHANDS = [
  'font',
  'list-style',
  'text-decoration',
  'flex-flow',
  'inset',
  'grid-template',
  'grid-column',
  'margin',
  'margin-inline',
  'padding',
  'padding-inline',
];
