import * as v from 'valibot';
import { fromBase64, toBase64url, utf8, type Bytes } from '../protocol/bytes.ts';
import { TinguinError } from '../protocol/errors.ts';
import { parseOrUndefined } from '../protocol/text/json.ts';
import type { ComPoint } from './com-point.ts';

/** A message is its type and then its parts in base64url, with dots between. */
export const toWire = (type: string, ...parts: Uint8Array[]): string =>
  [type, ...parts.map(toBase64url)].join('.');

export const badMessage = (problem: string): TinguinError =>
  new TinguinError(
    'bad-message',
    `The partner's message ${problem}. Someone may be tampering with the line.`,
  );

/** There is one spelling of each part, so that no change to a message passes unseen. */
function decodePart(text: string): Bytes {
  const bytes = fromBase64(text);
  if (bytes && toBase64url(bytes) === text) return bytes;
  throw badMessage('is damaged');
}

export function fromWire(message: string, ...types: string[]): [type: string, ...parts: Bytes[]] {
  const [type = '', ...parts] = message.split('.', 6);
  if (type === 'abort')
    throw new TinguinError('closed', 'The partner has ended the session, as it found a fault.');
  if (!types.includes(type)) throw badMessage('is not the one that was due');
  return [type, ...parts.map(decodePart)];
}

export const jsonPart = (value: unknown): Bytes => utf8(JSON.stringify(value));

export function readJson<T>(schema: v.GenericSchema<unknown, T>, part: Uint8Array | undefined): T {
  const result = v.safeParse(schema, parseOrUndefined(new TextDecoder().decode(part)), {
    abortEarly: true,
  });
  if (result.success) return result.output;
  throw badMessage('is damaged');
}

export const bytesSchema = v.pipe(
  v.string(),
  v.transform(fromBase64),
  v.instance(Uint8Array),
) as v.GenericSchema<unknown, Bytes>;

/**
 * Tells the partner to stop waiting, and closes the connection. The message gives no reason,
 * because it is not authenticated.
 */
export async function abandon(comPoint: ComPoint): Promise<void> {
  await comPoint.send('abort').catch(() => undefined);
  comPoint.close();
}
