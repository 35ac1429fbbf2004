import { problem } from '../../protocol/language/problems.ts';
import { formatBytes, MAX_BACKGROUND_BYTES } from '../../protocol/limits.ts';

const LONGEST_SIDE = 1600;

/**
 * Reads a picture by its content, and makes it small enough to keep with the options. Drawing it
 * anew also drops its metadata.
 */
export async function readOwnImage(file: File): Promise<string> {
  if (file.size > MAX_BACKGROUND_BYTES) {
    throw problem('too-large', '{file} is over the limit of {limit}.', {
      file: file.name,
      limit: formatBytes(MAX_BACKGROUND_BYTES),
    });
  }
  const bitmap = await createImageBitmap(file).catch((cause: unknown) => {
    throw problem(
      'wrong-format',
      '{file} is not a picture. Use PNG, JPEG, GIF or WebP.',
      { file: file.name },
      { cause },
    );
  });
  const scale = Math.min(1, LONGEST_SIDE / Math.max(bitmap.width, bitmap.height));
  const canvas = document.createElement('canvas');
  canvas.width = Math.ceil(bitmap.width * scale);
  canvas.height = Math.ceil(bitmap.height * scale);
  canvas.getContext('2d')?.drawImage(bitmap, 0, 0, canvas.width, canvas.height);
  bitmap.close();
  // A browser that cannot write WebP answers with PNG, which is far too large for a photo.
  const webp = canvas.toDataURL('image/webp', 0.8);
  return webp.startsWith('data:image/webp') ? webp : canvas.toDataURL('image/jpeg', 0.8);
}
