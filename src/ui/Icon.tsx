import type { ReactNode } from 'react';

const PADLOCK = 'M3.5 7.5h9v6h-9z';

const PATHS = {
  locked: `${PADLOCK}M5.5 7.5V5a2.5 2.5 0 0 1 5 0v2.5`,
  unlocked: `${PADLOCK}M5.5 7.5V4.5a2.5 2.5 0 0 1 4.9-.7`,
  shield: 'M8 1.8l5 1.9v4c0 3-2 5.3-5 6.5-3-1.2-5-3.5-5-6.5v-4zM5.8 8l1.6 1.6 2.9-3.1',
  site: 'M2 8a6 6 0 1 0 12 0A6 6 0 1 0 2 8h12M8 2C5 5 5 11 8 14c3-3 3-9 0-12',
  move: 'M8 2v12M2 8h12M6.5 3.5 8 2l1.5 1.5m-3 9L8 14l1.5-1.5m-6-6L2 8l1.5 1.5m9-3L14 8l-1.5 1.5',
  maximise: 'M3.5 3.5h9v9h-9z',
  restore: 'M3 6h7v7H3zM6 6V3h7v7h-3',
  close: 'm4 4 8 8m0-8-8 8',
  check: 'm3 8.5 3.5 3.5L13 4.5',
  menu: 'M2.5 4h11M2.5 8h11M2.5 12h11',
  next: 'm6 4 4 4-4 4',
};

export function Icon({ name }: { name: keyof typeof PATHS }): ReactNode {
  return (
    <svg className="tg-icon" data-icon={name} viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
