export const PLACEMENTS = [
  'AUTO_PLACE_VERT',
  'AUTO_PLACE_HORIZ',
  'AUTO_PLACE_CENTER_AND_MAXED',
  'AUTO_PLACE_CENTER',
  'SELF_PLACE',
] as const;

export type Placement = (typeof PLACEMENTS)[number];
