import { runArgon2, type Argon2Job } from './argon2.ts';

self.onmessage = async ({ data }: MessageEvent<Argon2Job>) => {
  self.postMessage(await runArgon2(data));
};
