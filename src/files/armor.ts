// age's armor, as a stream. The library's own takes a whole file at once.
import { concat, fromBase64, utf8 } from '../protocol/bytes.ts';
import { toBase64 } from '../protocol/encodings.ts';
import { TinguinError } from '../protocol/errors.ts';
import { unquote } from '../protocol/text/unquote.ts';
import type { Chunks } from './chunks.ts';

export const ARMOR_BEGIN = '-----BEGIN AGE ENCRYPTED FILE-----';
const ARMOR_END = '-----END AGE ENCRYPTED FILE-----';
const LINE_BYTES = 48;

const toLines = (bytes: Uint8Array): Uint8Array =>
  utf8(toBase64(bytes).replace(/.{1,64}/g, '$&\n'));

export async function* addArmor(chunks: Chunks): Chunks {
  yield utf8(`${ARMOR_BEGIN}\n`);
  let rest: Uint8Array = new Uint8Array();
  for await (const chunk of chunks) {
    const bytes = concat([rest, chunk]);
    const whole = bytes.length - (bytes.length % LINE_BYTES);
    rest = bytes.subarray(whole);
    yield toLines(bytes.subarray(0, whole));
  }
  yield concat([toLines(rest), utf8(`${ARMOR_END}\n`)]);
}

/** What follows the block, cut to what a marker across two chunks needs. */
function checkedRest(text: string): string {
  if (!text.includes(unquote(ARMOR_BEGIN))) return text.slice(-ARMOR_BEGIN.length);
  throw new TinguinError(
    'unsupported',
    'This holds several encrypted files. Unpack or split it, and decrypt each.',
  );
}

/** Text before and after the block is passed over. */
export async function* removeArmor(chunks: Chunks, encoding: string | undefined): Chunks {
  const decoder = new TextDecoder(encoding);
  const [begin, end] = [unquote(ARMOR_BEGIN), unquote(ARMOR_END)];
  let [text, hasBegun, hasEnded] = ['', false, false];
  for await (const chunk of chunks) {
    text += unquote(decoder.decode(chunk, { stream: true }));
    if (hasEnded) {
      text = checkedRest(text);
      continue;
    }
    if (!hasBegun) {
      if (!text.includes(begin)) continue;
      [text, hasBegun] = [text.slice(text.indexOf(begin) + begin.length), true];
    }
    const dash = text.indexOf('-');
    const length = dash < 0 ? text.length - (text.length % 4) : dash;
    const bytes = fromBase64(text.slice(0, length));
    if (!bytes) break;
    yield bytes;
    text = text.slice(length);
    hasEnded = text.startsWith(end);
    if (hasEnded) text = checkedRest(text);
    else if (text.length > end.length) break;
  }
  if (hasEnded) return;
  throw new TinguinError('damaged', 'The armored text is damaged or cut short.');
}
