import { concat, utf8, type Bytes } from '../protocol/bytes.ts';
import { TinguinError } from '../protocol/errors.ts';
import { formatBytes, MAX_MESSAGE_BYTES } from '../protocol/limits.ts';

/** A message or a file. A string stands for its UTF-8. */
export type Data = string | Uint8Array | ArrayBuffer | Blob | ReadableStream<Uint8Array>;

/** By tag, since `instanceof` fails for an object from another frame. */
const isA = (tag: string, data: unknown): boolean =>
  Object.prototype.toString.call(data) === `[object ${tag}]`;

/** The bytes of data that is in memory, else undefined. */
export function bytesAtHand(data: Data): Bytes | undefined {
  if (typeof data === 'string') return utf8(data);
  if (isA('ArrayBuffer', data)) return new Uint8Array(data as ArrayBuffer);
  if (!ArrayBuffer.isView(data)) return undefined;
  return new Uint8Array(data.buffer as ArrayBuffer, data.byteOffset, data.byteLength);
}

export async function* chunksOf(data: Data): AsyncGenerator<Uint8Array> {
  const source = Object(data) as Partial<Blob & ReadableStream<Uint8Array>>;
  const reader = source.stream?.().getReader() ?? source.getReader?.();
  if (!reader) {
    throw new TinguinError('invalid-argument', 'Pass a string, bytes, a Blob or a ReadableStream.');
  }
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      if (!ArrayBuffer.isView(next.value)) {
        throw new TinguinError('invalid-argument', 'The stream must give bytes.');
      }
      yield next.value;
    }
  } finally {
    await reader.cancel().catch(() => undefined);
  }
}

/** For what cannot be streamed. */
export async function readAll(data: Data, maxBytes: number = MAX_MESSAGE_BYTES): Promise<Bytes> {
  function check(size: number): void {
    if (size <= maxBytes) return;
    throw new TinguinError('too-large', `The data is over the limit of ${formatBytes(maxBytes)}.`);
  }
  const bytes = bytesAtHand(data);
  check(bytes?.length ?? (Object(data) as Partial<Blob>).size ?? 0);
  if (bytes) return bytes;
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunksOf(data)) {
    check((size += chunk.length));
    chunks.push(chunk);
  }
  return concat(chunks);
}
