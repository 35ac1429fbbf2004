import { trustedScriptUrl } from '../../../protocol/script-url.ts';
import { ProgressBar } from '../../../tinguin/windows/progress-bar.ts';
import { english } from '../parts/English.tsx';
import type { ScreenProps } from '../parts/screen-props.ts';
import type { Job, Outcome, Picked, WorkerNews } from './job.ts';
import workerUrl from './worker/files-worker.ts?worker&url';

const script = trustedScriptUrl('tinguin-files', workerUrl);

const DOING = {
  encrypt: 'Encrypting',
  decrypt: 'Decrypting',
  pack: 'Making the save set',
  list: 'Reading the save set',
  restore: 'Restoring',
};

export const sizeOf = (entries: readonly Picked[]): number =>
  entries.reduce((sum, { content }) => sum + (content?.size ?? 0), 0);

function inputBytes(job: Job): number {
  if ('set' in job) return job.set.size;
  return sizeOf('files' in job ? job.files : job.entries);
}

/** Runs a job under a ProgressBar. Each gets a worker of its own, whose copies of keys end with it. */
export async function inWorker(
  { app: { vault }, session }: ScreenProps,
  job: Job,
): Promise<Outcome> {
  const progress = english(new ProgressBar(DOING[job.kind]));
  progress.setActionText(`${DOING[job.kind]}…`);
  session.addWindow(progress, 'AUTO_PLACE_CENTER');
  const worker = new Worker(script);
  const total = Math.max(1, inputBytes(job));

  // Ask the worker to stop instead of terminating it, so that it can remove half-written files.
  const cancel = (): void => worker.postMessage('cancel');
  const running = new AbortController();
  const { signal } = running;
  for (const each of [progress.enableCancel(), session.signal])
    each.addEventListener('abort', cancel, { signal });
  addEventListener('beforeunload', (event) => event.preventDefault(), { signal });
  const stopWatching = vault.state.subscribe(({ status }, before) => {
    if (before.status === 'unlocked' && status !== 'unlocked') cancel();
  });

  try {
    return await new Promise<Outcome>((resolve, reject) => {
      worker.onerror = () =>
        reject(new Error('The work could not run. Check your connection and try again.'));
      worker.onmessage = ({ data }: MessageEvent<WorkerNews>) => {
        if ('lines' in data) {
          resolve(data);
          return;
        }
        vault.touch();
        progress.setSubActionText(data.path);
        progress.setProgress((100 * data.bytesRead) / total);
      };
      worker.postMessage(job);
    });
  } finally {
    running.abort();
    stopWatching();
    worker.terminate();
    session.removeWindow(progress);
  }
}
