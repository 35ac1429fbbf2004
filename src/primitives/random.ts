import type { Bytes } from '../protocol/bytes.ts';
import { hkdf, importHkdfSecret } from './hkdf.ts';

/** The most that `getRandomValues` gives at once. */
const CHUNK_BYTES = 65_536;

export function systemRandom(length: number): Bytes {
  const bytes = new Uint8Array(length);
  for (let at = 0; at < length; at += CHUNK_BYTES) {
    crypto.getRandomValues(bytes.subarray(at, at + CHUNK_BYTES));
  }
  return bytes;
}

export type RandomSource = (length: number) => Promise<Bytes>;

/**
 * Random bytes come from the system, and are then encrypted under a key derived from the seed. A
 * weak seed cannot make them weaker.
 */
export async function createRandomSource(seed: Bytes): Promise<RandomSource> {
  const material = await importHkdfSecret(seed);
  let calls = 0;
  return async (length) => {
    const drawn = await hkdf(material, `tinguin/random/${calls++}`, { salt: systemRandom(32) });
    const key = await crypto.subtle.importKey('raw', drawn, 'AES-CTR', false, ['encrypt']);
    drawn.fill(0);
    const mode = { name: 'AES-CTR', counter: new Uint8Array(16), length: 64 };
    return new Uint8Array(await crypto.subtle.encrypt(mode, key, systemRandom(length)));
  };
}
