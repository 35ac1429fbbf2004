import { concat } from '../protocol/bytes.ts';
import type { Chunks } from './chunks.ts';

/** Takes counted bytes from chunks of any size. After a failure, every read fails in the same way. */
export class ByteReader {
  /** How many bytes have been taken. */
  position = 0;
  #held: Uint8Array = new Uint8Array();
  #last: Promise<IteratorResult<Uint8Array>> | undefined;
  readonly #chunks: Chunks;

  constructor(chunks: Chunks) {
    this.#chunks = chunks;
  }

  /** The bytes up to the position `end`. With `Infinity`, all that are left. */
  async *until(end: number): Chunks {
    while (this.position < end) {
      if (this.#held.length === 0) {
        await this.#last;
        const next = await (this.#last = this.#chunks.next());
        if (next.done && end === Infinity) return;
        if (next.done) throw new Error('The data ends too soon.');
        this.#held = next.value;
      }
      const piece = this.#held.subarray(0, end - this.position);
      this.#held = this.#held.subarray(piece.length);
      this.position += piece.length;
      yield piece;
    }
  }

  async read(count: number): Promise<Uint8Array> {
    const pieces: Uint8Array[] = [];
    for await (const piece of this.until(this.position + count)) pieces.push(piece);
    return concat(pieces);
  }

  async skipTo(end: number): Promise<void> {
    const pieces = this.until(end);
    while (!(await pieces.next()).done);
  }
}
