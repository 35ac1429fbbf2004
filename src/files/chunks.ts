import { chunksOf, type Data } from '../primitives/data.ts';
import { concat } from '../protocol/bytes.ts';
import { messageOf, TinguinError } from '../protocol/errors.ts';

export type Chunks = AsyncGenerator<Uint8Array>;

export function streamOf(chunks: Chunks): ReadableStream<Uint8Array> {
  return new ReadableStream(
    {
      async pull(controller) {
        const next = await chunks.next();
        if (next.done) controller.close();
        else controller.enqueue(next.value);
      },
      cancel: () => void chunks.return(undefined).catch(() => undefined),
    },
    { highWaterMark: 0 },
  );
}

/** Turns another library's errors into ours. Ours, which come from an earlier stage, pass. */
export async function* explained(data: Data, explain: (cause: unknown) => TinguinError): Chunks {
  try {
    yield* chunksOf(data);
  } catch (cause) {
    throw cause instanceof TinguinError ? cause : explain(cause);
  }
}

/** A caller's file. A failure to read it must not pass for damage. */
export function readSource(source: Data): Chunks {
  return explained(
    source,
    (cause) =>
      new TinguinError('unreadable', `The file could not be read: ${messageOf(cause)}`, { cause }),
  );
}

/** Reads until the start `isEnough`, or to the end. `all` gives every byte again. */
export async function peek(
  chunks: Chunks,
  isEnough: (head: Uint8Array) => boolean,
): Promise<{ head: Uint8Array; all: Chunks }> {
  let head: Uint8Array = new Uint8Array();
  while (!isEnough(head)) {
    const next = await chunks.next();
    if (next.done) break;
    head = concat([head, next.value]);
  }
  async function* replay(): Chunks {
    try {
      yield head;
      yield* chunks;
    } finally {
      await chunks.return(undefined);
    }
  }
  return { head, all: replay() };
}

export function startsWith(bytes: Uint8Array, start: Uint8Array): boolean {
  return start.every((byte, i) => bytes[i] === byte);
}
