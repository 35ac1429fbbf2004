import type { TinguinManager, TinguinSession } from '../../../index.ts';

export interface Tour {
  manager: TinguinManager;
  /** Runs `work` in a new session, which ends with it or with the tour. */
  open: (name: string, work: Stop) => TinguinSession;
}

export type Stop = (session: TinguinSession, tour: Tour) => Promise<void>;
