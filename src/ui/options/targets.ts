import { msg } from '../../protocol/language/words.ts';
import type { ColourOption, ImageOption } from '../../tinguin/option-values.ts';

export interface Target {
  /** The value of `data-option` on the elements that it paints. */
  name: string;
  label: string;
  colour: ColourOption;
  image?: ImageOption;
}

/** What the person can paint. The band with the mark, the origin and requests are not among it. */
export const TARGETS: readonly Target[] = [
  { name: 'RootView', label: msg('Desktop'), colour: 'RootView.Color', image: 'RootView.Image' },
  {
    name: 'SessionWindow',
    label: msg('Session bar'),
    colour: 'SessionWindow.Color',
    image: 'SessionWindow.Image',
  },
  { name: 'StatusWindow', label: msg('Status line'), colour: 'StatusWindow.Color' },
  { name: 'HTMLDoc', label: msg('Documents'), colour: 'HTMLDoc.Color' },
  { name: 'ConfirmHTML', label: msg('Messages'), colour: 'ConfirmHTML.Color' },
  { name: 'YesNoHTML', label: msg('Questions'), colour: 'YesNoHTML.Color' },
  { name: 'FreeDialog', label: msg('Forms'), colour: 'FreeDialog.Color' },
];

/** A colour, a built-in image's name, or a picture of the person's own. */
export type Paint = { colour: string } | { image: string } | { file: File };

/** The built-in images. */
export const IMAGE_NAMES = {
  dots: msg('Dots'),
  grid: msg('Grid'),
  stripes: msg('Stripes'),
  dawn: msg('Dawn'),
};
