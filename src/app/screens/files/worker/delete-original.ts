import { streamOf, type Chunks } from '../../../../files/chunks.ts';
import { decryptFile, type DecryptOptions } from '../../../../files/decrypt-file.ts';
import { chunksOf } from '../../../../primitives/data.ts';
import type { PickedFile } from '../job.ts';

async function isSame(chunks: Chunks, file: Blob): Promise<boolean> {
  let at = 0;
  for await (const chunk of chunks) {
    const own = new Uint8Array(await file.slice(at, (at += chunk.length)).arrayBuffer());
    if (own.length !== chunk.length || own.some((byte, i) => byte !== chunk[i])) return false;
  }
  return at === file.size;
}

/** Deletes a file only if its encrypted copy, as read back, decrypts to what the file holds now. */
export async function deleteOriginal(
  { content: { name }, parent }: PickedFile,
  copy: Chunks,
  options: DecryptOptions,
): Promise<void> {
  if (!parent) throw new Error('This browser gives no access to its folder.');
  const handle = await parent.getFileHandle(name).catch((cause: unknown) => {
    if (!(cause instanceof TypeError)) throw cause;
    throw new Error('This browser cannot delete a file of that name.', { cause });
  });
  const original = await handle.getFile();
  const plain = await decryptFile(streamOf(copy), { ...options, maxBytes: Infinity });
  if (!(await isSame(chunksOf(plain), original)))
    throw new Error('It differs from the encrypted copy.');
  await parent.removeEntry(name);
}
