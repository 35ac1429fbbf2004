/** The colours of a security mark. Each is dark enough for white text. */
export const MARK_COLOURS = {
  red: '#b91c1c',
  orange: '#b4470b',
  olive: '#5c6b0f',
  green: '#15703a',
  teal: '#0f6e74',
  blue: '#1d4ed8',
  purple: '#6d28d9',
  pink: '#b0186a',
} as const;

export type MarkColour = keyof typeof MARK_COLOURS;

export const MARK_COLOUR_NAMES = Object.keys(MARK_COLOURS) as readonly MarkColour[];

/** What a person chose at set-up. No site learns it, so no fake window can show it. */
export interface SecurityMark {
  phrase: string;
  colour: MarkColour;
}
