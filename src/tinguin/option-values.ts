import * as v from 'valibot';

export const BUILT_IN_IMAGES = ['dots', 'grid', 'stripes', 'dawn'] as const;

const colour = v.nullable(v.pipe(v.string(), v.regex(/^#[0-9a-f]{6}$/)));

/** A built-in image's name, or the person's own as a `data:` URL. */
const image = v.nullable(
  v.union([
    v.picklist(BUILT_IN_IMAGES),
    v.pipe(v.string(), v.regex(/^data:image\/(png|jpeg|webp);base64,[\w+/]+={0,2}$/)),
  ]),
);

/**
 * The options, named after the `semper.tinguin.*` entries in SEMPER's configuration file. A colour
 * or image of `null` means the theme's default.
 */
const entries = {
  'RootView.Color': v.optional(colour, null),
  'RootView.Image': v.optional(image, null),
  'SessionWindow.Show': v.optional(v.boolean(), true),
  'SessionWindow.Color': v.optional(colour, null),
  'SessionWindow.Image': v.optional(image, null),
  'StatusWindow.Show': v.optional(v.boolean(), true),
  'StatusWindow.Color': v.optional(colour, null),
  'FreeDialog.Color': v.optional(colour, null),
  'ConfirmHTML.Color': v.optional(colour, null),
  'HTMLDoc.Color': v.optional(colour, null),
  'YesNoHTML.Color': v.optional(colour, null),
  AutoSave: v.optional(v.boolean(), true),
};
const valuesSchema = v.object(entries);

export type OptionValues = v.InferOutput<typeof valuesSchema>;
export type ColourOption = Extract<keyof OptionValues, `${string}.Color`>;
export type ImageOption = Extract<keyof OptionValues, `${string}.Image`>;

export const DEFAULT_OPTIONS: OptionValues = v.parse(valuesSchema, {});

export function encodeOptions(options: OptionValues): string {
  return JSON.stringify({ v: 1, options });
}

export function decodeOptions(json: string): OptionValues | 'damaged' | 'newer' {
  try {
    const stored: unknown = JSON.parse(json);
    if (v.is(v.object({ v: v.number() }), stored) && stored.v > 1) return 'newer';
    return v.parse(v.object({ v: v.literal(1), options: valuesSchema }), stored).options;
  } catch {
    return 'damaged';
  }
}
