import type { Budget } from './budget.ts';
import { valueAfter, type Declaration, type Declarations } from './declarations.ts';
import type { Values } from './defaults.ts';
import { isInherited, PROPERTIES, type Property } from './properties.ts';
import { substitute } from './substitute.ts';
import { pixelsOf, USUAL_FONT_PIXELS } from './values.ts';

const FONT_PIXELS: Partial<Record<string, number>> = {
  'xx-small': 9,
  'x-small': 10,
  small: 13,
  medium: 16,
  large: 18,
  'x-large': 24,
  'xx-large': 32,
};
const FONT_STEPS: Partial<Record<string, string>> = { smaller: '83%', larger: '120%' };

/** A longer chain of variables is treated as a cycle. */
const MAX_VARIABLE_DEPTH = 32;

/** The values of `PROPERTIES` for one element or pseudo-element, including inherited ones. */
export class Style {
  readonly fontPixels: number;
  readonly #own: Values = {};
  readonly #inherited: Values;
  #variables: Map<string, string | undefined> | undefined;

  constructor(
    private readonly element: Element,
    readonly declared: Declarations,
    readonly defaults: Values,
    readonly parent: Style | undefined,
    private readonly budget: Budget,
  ) {
    let inherited = parent ? parent.#inherited : {};
    for (const property of declared.size > 0 ? PROPERTIES : (Object.keys(defaults) as Property[])) {
      const value = this.#resolve(property);
      if (value === undefined) continue;
      if (!isInherited(property)) this.#own[property] = value;
      else if (inherited[property] !== value) inherited = { ...inherited, [property]: value };
    }
    this.#inherited = inherited;

    const [size, outer] = [this.get('font-size'), parent?.fontPixels ?? USUAL_FONT_PIXELS];
    this.fontPixels = size
      ? (FONT_PIXELS[size] ?? pixelsOf(FONT_STEPS[size] ?? size, outer) ?? outer)
      : outer;
  }

  /** The empty string stands for the property's initial value. */
  get(property: Property): string {
    return this.#own[property] ?? this.#inherited[property] ?? '';
  }

  pixels(property: Property): number {
    const value = this.get(property);
    return value ? (pixelsOf(value, this.fontPixels) ?? 0) : 0;
  }

  /** Undefined where nothing is said, so that an inherited value holds. */
  #resolve(property: Property): string | undefined {
    const declaration = this.declared.get(property);
    if (!declaration) return this.defaults[property];
    const { writtenFor } = declaration;
    const value = writtenFor
      ? valueAfter(property, writtenFor, this.#fill(declaration, 0) ?? '')
      : declaration.value;
    if (value === 'revert' || value === 'revert-layer') return this.defaults[property];
    if (value === 'inherit') return property === 'font-size' ? '' : this.parent?.get(property);
    if (value === 'unset') return undefined;
    return value === 'initial' ? '' : value;
  }

  #fill({ value }: Declaration, depth: number): string | undefined {
    const variable = (name: string): string | undefined => this.#variable(name, depth + 1);
    return substitute(value, { variable, element: this.element }, this.budget);
  }

  #variable(name: string, depth: number): string | undefined {
    const declaration = this.declared.get(name);
    if (!declaration) return this.parent && this.parent.#variable(name, depth);
    const variables = (this.#variables ??= new Map<string, string | undefined>());
    if (!variables.has(name) && depth <= MAX_VARIABLE_DEPTH) {
      // The variable has no value while it is being resolved, which stops a cycle.
      variables.set(name, undefined);
      if (declaration.value !== 'initial') variables.set(name, this.#fill(declaration, depth));
    }
    return variables.get(name);
  }
}
