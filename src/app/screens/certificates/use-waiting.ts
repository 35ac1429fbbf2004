import { unlessAborted } from '../../../protocol/abort.ts';
import { ProgressBar } from '../../../tinguin/windows/progress-bar.ts';
import { english } from '../parts/English.tsx';
import type { ScreenProps } from '../parts/screen-props.ts';
import { useWork } from '../parts/use-work.ts';
import { ASKING } from './prompts.ts';

/** An authority that answers at once should cause no flicker. */
const PATIENCE_MS = 400;

/** `useWork` for work that waits on an authority: after a moment it shows a ProgressBar, with Cancel. */
export function useWaiting({ app, session }: ScreenProps): ReturnType<typeof useWork> {
  const [run, problem] = useWork();
  async function showing(work: () => unknown): Promise<void> {
    const progress = english(new ProgressBar('Please wait'));
    progress.setActionText(ASKING);
    const timer = setTimeout(() => {
      const isAsking = app.manager.store.getState().prompts.length > 0;
      if (!isAsking && !session.signal.aborted) session.addWindow(progress, 'AUTO_PLACE_CENTER');
    }, PATIENCE_MS);
    try {
      await unlessAborted(progress.enableCancel(), Promise.resolve(work()));
    } finally {
      clearTimeout(timer);
      session.removeWindow(progress);
    }
  }
  return [(work) => run(() => showing(work)), problem];
}
