import { ProgressBar, TinguinSession, YesNoHTML } from '../../../index.ts';
import { english } from '../parts/English.tsx';

const STEPS = 120;
const STEP_MS = 50;

const pause = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

/** Resolves with whether the count came to its end. */
async function count(session: TinguinSession): Promise<boolean> {
  const progress = english(new ProgressBar('Census'));
  const cancelled = progress.enableCancel();
  const isStopped = (): boolean => cancelled.aborted || session.signal.aborted;
  session.addWindow(progress, TinguinSession.AUTO_PLACE_CENTER);
  progress.setActionText('Looking for the colony…');
  await pause(20 * STEP_MS);

  progress.setActionText('Counting penguins');
  progress.setNumberOfActions(STEPS);
  for (let n = 1; n <= STEPS && !isStopped(); n++) {
    progress.setSubActionText(`${n} of ${STEPS}`);
    progress.incNumberOfActions();
    await pause(STEP_MS);
  }
  session.removeWindow(progress);
  return !isStopped();
}

export async function showProgress(session: TinguinSession): Promise<void> {
  let words = 'Long work shows a bar, and goes on while you are in another session.';
  for (;;) {
    const question = english(
      new YesNoHTML(`<p>${words}</p>`, 'Start', 'Close').setTitle('Progress'),
    );
    session.addWindow(question, TinguinSession.AUTO_PLACE_CENTER);
    if ((await question.modally()) === 'Close') return;
    session.removeWindow(question);
    words = (await count(session)) ? 'All are counted.' : 'You cancelled the count.';
  }
}
