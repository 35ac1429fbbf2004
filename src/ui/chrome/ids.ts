import type { TinguinSession } from '../../tinguin/session.ts';

export const tabId = ({ id }: TinguinSession): string => `tg-tab-${id}`;
export const panelId = ({ id }: TinguinSession): string => `tg-session-${id}`;
