// These read values as the browser writes them back: tidy, and with strings in double quotes.

const STRING = String.raw`"(?:[^"\\]|\\.)*"`;
const PART = new RegExp(
  String.raw`${STRING}|[^\s",(]+(?:\((?:${STRING}|[^()"]|\([^()]*\))*\))?`,
  'gs',
);

/** The strings, words and function calls of a value. */
export function partsOf(value: string): string[] {
  return value.match(PART) ?? [];
}

export function isString(part: string): boolean {
  return part.startsWith('"');
}

/** The text of a string or a word. */
export function textOf(part: string): string {
  return (isString(part) ? part.slice(1, -1) : part).replace(
    /\\(?:([\da-f]{1,6}) ?|(.))/gis,
    (_, hex: string | undefined, plain: string) =>
      hex ? String.fromCodePoint(Math.min(Number.parseInt(hex, 16), 0x10ffff)) : plain,
  );
}

/** A function's name and then its arguments. For anything else, nothing. */
export function callOf(part: string): string[] {
  const [, name, inside = ''] = /^([\w-]+)\((.*)\)$/s.exec(part) ?? [];
  return name ? [name, ...partsOf(inside)] : [];
}

export const USUAL_FONT_PIXELS = 16;

const PIXELS: Partial<Record<string, number>> = {
  px: 1,
  pt: 4 / 3,
  pc: 16,
  in: 96,
  cm: 37.8,
  mm: 3.78,
  rem: USUAL_FONT_PIXELS,
  vw: 6,
};
const EMS: Partial<Record<string, number>> = { em: 1, ex: 0.5, ch: 0.5, lh: 1.2, '%': 0.01 };

/** A rough length in pixels. A percentage is of the font's size, and a keyword gives undefined. */
export function pixelsOf(value: string, fontPixels: number): number | undefined {
  const [, amount, unit = ''] = /^(?:calc\()?(-?[\d.]+)([a-z%]*)\)?$/.exec(value) ?? [];
  if (amount === undefined) return undefined;
  return Number(amount) * (PIXELS[unit] ?? (EMS[unit] ?? 1) * fontPixels);
}
