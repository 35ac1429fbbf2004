import * as v from 'valibot';
import { TinguinError } from '../../protocol/errors.ts';
import { parseOrUndefined } from '../../protocol/text/json.ts';

export function damaged(id: string): TinguinError {
  return new TinguinError(
    'damaged',
    `A record in the vault is damaged (${id}). It was left as it is.`,
  );
}

/** Reads a stored JSON record, unless its format is later than `newest`. */
export function parseStored<T>(
  id: string,
  json: string,
  schema: v.GenericSchema<unknown, T>,
  newest = 1,
): T {
  const record = parseOrUndefined(json);
  if (v.is(v.object({ v: v.number() }), record) && record.v > newest) {
    throw new TinguinError(
      'newer-format',
      'Your vault was saved by a newer TINGUIN, and was left as it is. Reload this window to get it.',
    );
  }
  const parsed = v.safeParse(schema, record);
  if (!parsed.success) throw damaged(id);
  return parsed.output;
}
