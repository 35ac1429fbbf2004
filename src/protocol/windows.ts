import * as v from 'valibot';
import {
  between,
  fields,
  flag,
  invalidField,
  line,
  list,
  parseInput,
  shortText,
  text,
} from './schema.ts';
import { checkViews, viewsSchema, type ViewSpec } from './views.ts';

interface Placed {
  /** In CSS pixels. The position counts with `SELF_PLACE`, the size with `AUTO_PLACE_CENTER` too. */
  bounds?: { x: number; y: number; width?: number; height?: number };
}

interface Asking extends Placed {
  /** A message above the buttons. The next press clears it. */
  error?: string;
}

export interface ProgressSpec extends Placed {
  type: 'ProgressBar';
  title: string;
  action?: string;
  subAction?: string;
  /** From 0 to 100. Without it, or with `null`, the bar shows activity alone. */
  percentage?: number | null;
  /** Offers a Cancel button, which answers `modally`. */
  cancel?: boolean;
}

/** A window in a site's session. None of them signs anything. */
export type WindowSpec =
  | ProgressSpec
  | (Placed & { type: 'HTMLDoc'; title: string; html: string })
  | (Asking & { type: 'ConfirmHTML'; title?: string; html: string; buttons?: [string] })
  | (Asking & { type: 'YesNoHTML'; title?: string; html: string; buttons?: [string, string] })
  | (Asking & { type: 'FreeDialog'; title: string; views: ViewSpec[]; buttons?: [string, string] });

const position = between(-100_000, 100_000);
const size = v.optional(between(100, 100_000));
const placed = {
  bounds: v.optional(fields({ x: position, y: position, width: size, height: size })),
};

function asking(buttons: number): v.ObjectEntries {
  const labels = v.pipe(
    list(line, 2),
    v.check(
      (given) => given.length === buttons && new Set(given).size === buttons,
      buttons === 1 ? 'must be one label' : 'must be two labels that differ',
    ),
  );
  return { ...placed, error: v.optional(shortText), buttons: v.optional(labels) };
}

const windowSchema = v.variant(
  'type',
  [
    fields({ type: v.literal('HTMLDoc'), title: line, html: text, ...placed }),
    fields({ type: v.literal('ConfirmHTML'), title: v.optional(line), html: text, ...asking(1) }),
    fields({ type: v.literal('YesNoHTML'), title: v.optional(line), html: text, ...asking(2) }),
    fields({ type: v.literal('FreeDialog'), title: line, views: viewsSchema, ...asking(2) }),
    fields({
      type: v.literal('ProgressBar'),
      title: line,
      action: v.optional(shortText),
      subAction: v.optional(shortText),
      percentage: v.nullish(between(0, 100)),
      cancel: v.optional(flag),
      ...placed,
    }),
  ],
  'must name a window, such as "HTMLDoc"',
);

export function parseWindow(input: unknown): WindowSpec {
  const spec = parseInput(windowSchema, input) as WindowSpec;
  if (spec.type === 'FreeDialog') checkViews(spec.views);
  return spec;
}

/** A window with some of its fields replaced. */
export function parseUpdate(spec: WindowSpec, changes: object): WindowSpec {
  const fixed = ['type', 'bounds'].find((name) => name in changes);
  if (fixed) throw invalidField(fixed, 'cannot be changed');
  return parseWindow({ ...spec, ...changes });
}
