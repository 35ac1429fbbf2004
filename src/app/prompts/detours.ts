import { hasCode } from '../../protocol/errors.ts';
import type { FreeDialog } from '../../tinguin/windows/free-dialog.ts';

/** Lets a link in a prompt open another prompt. Cancelling that one returns to the first. */
export class Detours {
  #taken: (() => Promise<unknown>) | undefined;

  constructor(private readonly dialog: FreeDialog) {}

  /** The action for a link. */
  to(detour: () => Promise<unknown>): () => void {
    return () => {
      if (this.dialog.store.getState().answered) return;
      this.#taken = detour;
      this.dialog.press('right');
    };
  }

  async around(ask: () => Promise<void>): Promise<void> {
    for (let step: () => Promise<unknown> = ask; ;) {
      try {
        await step();
        return;
      } catch (error) {
        const next = step === ask ? this.#taken : ask;
        if (!next || !hasCode(error, 'declined')) throw error;
        [step, this.#taken] = [next, undefined];
      }
    }
  }
}
