import { utf8 } from '../protocol/bytes.ts';
import { TinguinError } from '../protocol/errors.ts';
import { formatBytes } from '../protocol/limits.ts';
import { explained, peek, startsWith, type Chunks } from './chunks.ts';

export const GZIP_MAGIC = Uint8Array.of(0x1f, 0x8b, 0x08);
const BARE_HEADER_BYTES = 10;

/**
 * A gzip header with a comment (RFC 1952). Any gunzip reads it, and it tells our own compression from
 * a `.gz` file that the person encrypted.
 */
export const OWN_HEADER = Uint8Array.of(
  ...GZIP_MAGIC,
  0x10,
  0,
  0,
  0,
  0,
  0,
  0xff,
  ...utf8('tinguin\0'),
);

export async function beginsWith(chunks: Chunks, start: Uint8Array): Promise<[boolean, Chunks]> {
  const { head, all } = await peek(chunks, ({ length }) => length >= start.length);
  return [startsWith(head, start), all];
}

function through(chunks: Chunks, { readable, writable }: GenericTransformStream): Chunks {
  // One write at a time: Node 20 would otherwise queue thousands of chunks.
  const writer = writable.getWriter();
  let failure: unknown;
  async function feed(): Promise<void> {
    for await (const chunk of chunks) await writer.write(chunk);
    await writer.close();
  }
  feed().catch((error: unknown) => writer.abort((failure = error)).catch(() => undefined));
  return explained(readable as ReadableStream<Uint8Array>, (cause) =>
    failure instanceof TinguinError
      ? failure
      : new TinguinError('damaged', 'The compressed data is damaged.', { cause }),
  );
}

export async function* compress(chunks: Chunks): Chunks {
  yield OWN_HEADER;
  let skip = BARE_HEADER_BYTES;
  for await (const chunk of through(chunks, new CompressionStream('gzip'))) {
    yield chunk.subarray(skip);
    skip = Math.max(0, skip - chunk.length);
  }
}

export function overExpansionLimit(maxBytes: number): TinguinError {
  const message = `It expands past the limit of ${formatBytes(maxBytes)}. Raise the limit if you trust it.`;
  return new TinguinError('too-large', message);
}

export async function* expand(chunks: Chunks, maxBytes: number): Chunks {
  let size = 0;
  for await (const chunk of through(chunks, new DecompressionStream('gzip'))) {
    if ((size += chunk.length) > maxBytes) throw overExpansionLimit(maxBytes);
    yield chunk;
  }
}
