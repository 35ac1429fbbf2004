import type { Job, WorkerNews } from '../job.ts';
import { runJob } from './run-job.ts';

const NEWS_EVERY_MS = 100;

const cancelling = new AbortController();
const tell = (news: WorkerNews): void => self.postMessage(news);
let [bytesRead, toldAt] = [0, 0];

function advance(path: string, bytes: number): void {
  bytesRead += bytes;
  if (Date.now() - toldAt < NEWS_EVERY_MS) return;
  toldAt = Date.now();
  tell({ path, bytesRead });
}

self.onmessage = async ({ data }: MessageEvent<Job | 'cancel'>) => {
  if (data === 'cancel') cancelling.abort();
  else tell(await runJob(data, { signal: cancelling.signal, advance }));
};
