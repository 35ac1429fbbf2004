import { imageDimensionsFromData } from 'image-dimensions';
import type { Bytes } from '../../protocol/bytes.ts';
import { TinguinError } from '../../protocol/errors.ts';
import { t } from '../../protocol/language/words.ts';
import { MAX_IMAGE_PIXELS } from '../../protocol/limits.ts';
import { visibleLine } from '../../protocol/text/visible-text.ts';
import { type Changes } from './changes.ts';
import { roleOf, spanFor } from './roles.ts';

const RASTER = /^data:image\/(?:png|jpe?g|gif|webp|avif);base64,([^]*)$/i;

/** The file in a `data:` URL, if it says that it is a raster image. */
export function imageBytes(image: Element): Bytes | undefined {
  const base64 = RASTER.exec(image.getAttribute('src') ?? '')?.[1];
  try {
    const binary = atob(base64 ?? '');
    return binary ? new Uint8Array(binary.length).map((_, i) => binary.charCodeAt(i)) : undefined;
  } catch {
    return undefined;
  }
}

/**
 * A `data:` raster image stays, with its size fixed so that nothing moves as it decodes. Any other
 * leaves a note, unless it is decoration. Either way the alt text becomes real text: no word is signed that was not on screen.
 */
export function presentImages(images: readonly Element[], changes: Changes): void {
  let pixels = 0;
  for (const image of images) {
    const alt = visibleLine(image.getAttribute('alt') ?? '');
    if (alt) image.after(` ${alt} `);
    const bytes = imageBytes(image);
    const size = bytes && imageDimensionsFromData(bytes);
    if (!size || size.width === 0 || size.height === 0) {
      const isDecoration = roleOf(image) === 'decoration';
      image.replaceWith(' ', ...(isDecoration ? [] : [spanFor(image, 'image'), ' ']));
      changes.add('image');
      continue;
    }
    pixels += size.width * size.height;
    if (pixels > MAX_IMAGE_PIXELS) {
      const limit = `${MAX_IMAGE_PIXELS / 1e6} megapixels`;
      throw new TinguinError('too-large', `Too large: the images are over the limit of ${limit}.`);
    }
    image.setAttribute('alt', alt ? '' : t('Image'));
    image.setAttribute('width', String(size.width));
    image.setAttribute('height', String(size.height));
  }
}
