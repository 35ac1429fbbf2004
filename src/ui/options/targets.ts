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
  { name: 'RootView', label: 'Desktop', colour: 'RootView.Color', image: 'RootView.Image' },
  {
    name: 'SessionWindow',
    label: 'Session bar',
    colour: 'SessionWindow.Color',
    image: 'SessionWindow.Image',
  },
  { name: 'StatusWindow', label: 'Status line', colour: 'StatusWindow.Color' },
  { name: 'HTMLDoc', label: 'Documents', colour: 'HTMLDoc.Color' },
  { name: 'ConfirmHTML', label: 'Messages', colour: 'ConfirmHTML.Color' },
  { name: 'YesNoHTML', label: 'Questions', colour: 'YesNoHTML.Color' },
  { name: 'FreeDialog', label: 'Forms', colour: 'FreeDialog.Color' },
];

/** A colour, a built-in image's name, or a picture of the person's own. */
export type Paint = { colour: string } | { image: string } | { file: File };
