import type { Changes } from '../changes.ts';
import { rename, wrapContent } from '../rename.ts';
import type { Box } from './box.ts';
import { differInSize } from './gaps.ts';

/** A smaller shift, as a share of the font's size, only tidies a line. */
const MIN_SHIFT = 0.2;
/** Cents and footnote marks are short. A longer text that is moved is part of the layout. */
const MAX_HANGING_CHARACTERS = 8;

function shiftOf(box: Box): 'sup' | 'sub' | undefined {
  const { element, style } = box;
  const variant = style.declared.has('font-variant-position')
    ? style.get('font-variant-position')
    : '';
  const align = /^su/.test(variant) ? variant : style.get('vertical-align');
  if (align === 'super' || align === 'sub') return align === 'sub' ? 'sub' : 'sup';

  const around = style.parent?.fontPixels ?? 0;
  const isSmaller = style.fontPixels < around && differInSize(style.fontPixels, around);
  const isShort = element.textContent.trim().length <= MAX_HANGING_CHARACTERS;
  if (align.endsWith('top') && isSmaller && isShort) return 'sup';

  const offset =
    style.get('position') === 'relative' && (isShort || isSmaller)
      ? -style.pixels('top') || style.pixels('bottom')
      : 0;
  const rise = style.pixels('vertical-align') + offset;
  if (rise === 0 || Math.abs(rise) < MIN_SHIFT * style.fontPixels) return undefined;
  return rise > 0 ? 'sup' : 'sub';
}

/** Writes text that CSS raises or lowers as `sup` or `sub`. */
export function keepRaised(box: Box, changes: Changes): void {
  const { element } = box;
  const isByName = /^su[bp]$/.test(element.localName);
  const shift = box.flow === 'block' || box.style.declared.size === 0 ? undefined : shiftOf(box);
  if (!shift || shift === element.localName || !/\S/.test(element.textContent)) return;
  // Editors often say it twice, in a style and in an element.
  const inner = element.querySelector(shift);
  if (
    inner?.textContent === element.textContent ||
    element.parentElement?.closest(shift)?.textContent === element.textContent
  )
    return;
  if (isByName) box.element = rename(element, shift);
  else wrapContent(element, shift);
  changes.add(shift === 'sup' ? 'raised' : 'lowered');
}
