import { concat, utf8, type Bytes } from '../protocol/bytes.ts';
import { checkArgument, TinguinError } from '../protocol/errors.ts';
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

const CHUNK_BYTES = 1024 * 1024;

async function* readStream(stream: ReadableStream<Uint8Array>): AsyncGenerator<Uint8Array> {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      checkArgument(ArrayBuffer.isView(next.value), 'The stream must give bytes.');
      yield* cut(next.value);
    }
  } finally {
    // Not awaited: cancelling one branch of a `tee()` resolves only once both are cancelled.
    reader.cancel().catch(() => undefined);
  }
}

/** By slices, since not every runtime's `Blob.stream()` waits for its reader. */
async function* readBlob(blob: Blob): AsyncGenerator<Uint8Array> {
  const read = (at: number): Promise<ArrayBuffer> => blob.slice(at, at + CHUNK_BYTES).arrayBuffer();
  let ahead: Promise<ArrayBuffer> | undefined;
  for (let at = 0; at < blob.size; at += CHUNK_BYTES) {
    const slice = await (ahead ?? read(at));
    // The next slice is read while this one is used. Its failure is thrown when it is needed.
    ahead = at + CHUNK_BYTES < blob.size ? read(at + CHUNK_BYTES) : undefined;
    ahead?.catch(() => undefined);
    yield new Uint8Array(slice);
  }
}

function* cut(bytes: Uint8Array): Generator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
}

/** The data in pieces, none of them large. */
export async function* chunksOf(data: Data): AsyncGenerator<Uint8Array> {
  const bytes = bytesAtHand(data);
  if (bytes) yield* cut(bytes);
  else if ('getReader' in Object(data)) yield* readStream(data as ReadableStream<Uint8Array>);
  else if ('arrayBuffer' in Object(data)) yield* readBlob(data as Blob);
  else checkArgument(false, 'Pass a string, bytes, a Blob or a ReadableStream.');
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
