import * as v from 'valibot';
import { readAll } from '../../../primitives/data.ts';
import { MAX_WELL_KNOWN_BYTES, WELL_KNOWN_TIMEOUT_SECONDS } from '../../../protocol/limits.ts';
import { decodeText } from '../../../protocol/text/decode-text.ts';
import { WELL_KNOWN_PATH } from '../../../protocol/well-known.ts';

const fileSchema = v.object({ v: v.literal(1), keys: v.array(v.string()) });

/**
 * The fingerprints that a site has published, on the origin that the browser reported. A script on its
 * page cannot change that file. Whatever is not such a file gives undefined.
 */
export async function publishedKeys(origin: string): Promise<string[] | undefined> {
  try {
    const { ok, body } = await fetch(origin + WELL_KNOWN_PATH, {
      credentials: 'omit',
      redirect: 'error',
      cache: 'no-store',
      signal: AbortSignal.timeout(WELL_KNOWN_TIMEOUT_SECONDS * 1000),
    });
    const text = decodeText(await readAll(body ?? '', MAX_WELL_KNOWN_BYTES));
    return ok ? v.parse(fileSchema, JSON.parse(text)).keys : undefined;
  } catch {
    return undefined;
  }
}
