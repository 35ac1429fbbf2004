import * as v from 'valibot';
import type { TinguinError } from '../../protocol/errors.ts';
import { problem } from '../../protocol/language/problems.ts';
import { parseOrUndefined } from '../../protocol/text/json.ts';

export function damaged(id: string): TinguinError {
  return problem('damaged', 'A record in the vault is damaged ({id}). It was left as it is.', {
    id,
  });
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
    throw problem(
      'newer-format',
      'Your vault was saved by a newer TINGUIN, and was left as it is. Reload this window to get it.',
    );
  }
  const parsed = v.safeParse(schema, record);
  if (!parsed.success) throw damaged(id);
  return parsed.output;
}
