import { buffer } from 'node:stream/consumers';

export const bytesOf = async (stream) => buffer(await stream);

export function inPieces(bytes, step) {
  let at = 0;
  return new ReadableStream({
    pull: (out) => (at < bytes.length ? out.enqueue(bytes.slice(at, (at += step))) : out.close()),
  });
}
