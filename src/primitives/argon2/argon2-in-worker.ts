import { unlessAborted } from '../../protocol/abort.ts';
import { trustedScriptUrl } from '../../protocol/script-url.ts';
import type { Argon2Job, Argon2Outcome } from './argon2.ts';
import workerUrl from './argon2-worker.ts?worker&url';

const script = trustedScriptUrl('tinguin-argon2', workerUrl);

/** Started while the person types. */
let spare: Worker | undefined;

export function startSpareWorker(): void {
  spare ??= new Worker(script);
  spare.onerror = () => (spare = undefined);
}

/** Each job gets a worker of its own, whose memory and copy of the password end with it. */
export async function runArgon2InWorker(
  job: Argon2Job,
  signal: AbortSignal | undefined,
): Promise<Argon2Outcome> {
  const worker = spare ?? new Worker(script);
  spare = undefined;
  const outcome = new Promise<Argon2Outcome>((resolve) => {
    worker.onmessage = ({ data }: MessageEvent<Argon2Outcome>) => resolve(data);
    worker.onerror = () => resolve({ failure: 'its worker did not start' });
    worker.postMessage(job);
  });
  try {
    return await unlessAborted(signal, outcome);
  } finally {
    worker.terminate();
  }
}
