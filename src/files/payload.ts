// The payload of an age file, as age-encryption.org/v1 lays it out, on the runtime's own cipher.
// `age-encryption` reads and writes every header, and the payload too where there is no such cipher.
import type { Decrypter, Encrypter } from 'age-encryption';
import { chunksOf } from '../primitives/data.ts';
import { hkdf } from '../primitives/hkdf.ts';
import type { Bytes } from '../protocol/bytes.ts';
import { peek, streamOf, type Chunks } from './chunks.ts';
import { findNativeCipher, TAG_BYTES } from './native-cipher.ts';

const CHUNK_BYTES = 64 * 1024;
const NONCE_BYTES = 16;
/** WebCrypto works on other threads, so this many chunks are handed to it at once. */
const CHUNKS_AT_ONCE = 16;

const payloadKey = (fileKey: Uint8Array, salt: Uint8Array): Promise<Bytes> =>
  hkdf(new Uint8Array(fileKey), 'payload', { salt: new Uint8Array(salt) });

/** A chunk's number, and whether it is the last. That is how a file that is reordered or cut short is noticed. */
function nonceFor(count: number, isLast: boolean): Bytes {
  const nonce = new Uint8Array(12);
  new DataView(nonce.buffer).setBigUint64(3, BigInt(count));
  nonce[11] = Number(isLast);
  return nonce;
}

/** Cuts a stream into chunks of `size`, and hands each to `work`, which must take its copy before it returns. */
async function* eachChunk(
  source: Chunks,
  size: number,
  work: (nonce: Bytes, chunk: Bytes, isFirst: boolean) => Promise<Uint8Array[]>,
): Chunks {
  const buffer = new Uint8Array(size);
  const working: Promise<Uint8Array[]>[] = [];
  let [used, count] = [0, 0];

  function begin(isLast: boolean): void {
    const result = work(nonceFor(count, isLast), buffer.subarray(0, used), count === 0);
    // Its failure is thrown when its turn comes.
    result.catch(() => undefined);
    working.push(result);
    [used, count] = [0, count + 1];
  }

  for await (const piece of source) {
    for (let at = 0; at < piece.length;) {
      // Only more data shows that a full chunk is not the last.
      if (used === size) begin(false);
      const part = piece.subarray(at, at + size - used);
      buffer.set(part, used);
      [used, at] = [used + part.length, at + part.length];
      if (working.length === CHUNKS_AT_ONCE) yield* await (working.shift() ?? []);
    }
  }
  begin(true);
  for (const result of working) yield* await result;
}

/** @param hasRecipients Only then does `age-encryption` let another recipient learn the file key. */
export async function encryptPayload(
  encrypter: Encrypter,
  plain: Chunks,
  hasRecipients: boolean,
): Promise<Chunks> {
  const cipherFor = hasRecipients ? await findNativeCipher() : undefined;
  if (!cipherFor) return chunksOf(await encrypter.encrypt(streamOf(plain)));

  let fileKey: Uint8Array = new Uint8Array();
  encrypter.addRecipient({
    wrapFileKey(key) {
      fileKey = key.slice();
      return [];
    },
  });
  // An empty file is the header, the nonce and one tag. That tag is dropped, and never leaves this function.
  const start = (await encrypter.encrypt('')).slice(0, -TAG_BYTES);
  const { seal } = await cipherFor(await payloadKey(fileKey, start.subarray(-NONCE_BYTES)));
  fileKey.fill(0);
  return (async function* () {
    try {
      yield start;
      yield* eachChunk(plain, CHUNK_BYTES, seal);
    } finally {
      await plain.return(undefined);
    }
  })();
}

/** The length of the header, which ends with the line that starts with `---`. */
function headerLength(head: Uint8Array): number {
  const found = /\n--- [^\n]{0,100}\n?/.exec(new TextDecoder('latin1').decode(head));
  return found && found.index + found[0].length < head.length
    ? found.index + found[0].length
    : Infinity;
}

/** @param file It holds a line that ends a header. */
export async function decryptPayload(decrypter: Decrypter, file: Chunks): Promise<Chunks> {
  const cipherFor = await findNativeCipher();
  if (!cipherFor) return chunksOf(await decrypter.decrypt(streamOf(file)));

  const { head, all } = await peek(
    file,
    (bytes) => bytes.length >= headerLength(bytes) + NONCE_BYTES,
  );
  const length = headerLength(head);
  if (head.length < length + NONCE_BYTES) throw new RangeError('The file ends before its payload.');
  const fileKey = await decrypter.decryptHeader(head.subarray(0, length));
  const { open } = await cipherFor(
    await payloadKey(fileKey, head.subarray(length, length + NONCE_BYTES)),
  );

  async function* payload(): Chunks {
    for await (const piece of all)
      yield piece === head ? head.subarray(length + NONCE_BYTES) : piece;
  }
  return eachChunk(payload(), CHUNK_BYTES + TAG_BYTES, (nonce, chunk, isFirst) =>
    // Only an empty file may have an empty chunk.
    chunk.length < TAG_BYTES + Number(!isFirst)
      ? Promise.reject(new RangeError('The last chunk is too short.'))
      : open(nonce, chunk),
  );
}
