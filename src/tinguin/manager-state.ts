import type { SecurityMark } from '../protocol/mark.ts';
import type { TinguinSession } from './session.ts';

/** A question of the vault's own: a session outside the bar and the lock, above all others. */
export interface Prompt {
  session: TinguinSession;
  /** Absent at set-up, when there is none yet. */
  mark: SecurityMark | undefined;
}

/** What the chrome shows of the vault. */
export interface VaultBadge {
  status: 'unread' | 'absent' | 'locked' | 'unlocked';
  mark?: SecurityMark | undefined;
  /** Who is logged in, where there are several. */
  user?: string | undefined;
}

export interface ManagerState {
  sessions: readonly TinguinSession[];
  front: TinguinSession | undefined;
  /** The first is on screen. */
  prompts: readonly Prompt[];
  typing: boolean;
  statusText: string;
  vault: VaultBadge;
  /** Where the person may choose the language. The empty string leaves it to the browser. */
  languageChoice?: { chosen: string; choose: (tag: string) => Promise<void> };
}
