import { runArgon2, type Argon2Job } from './argon2.ts';

// A small first run has the browser compile and optimise the code while the person is still typing.
const bytes = new Uint8Array(8);
void runArgon2({ password: bytes, salt: bytes, memoryKiB: 2048, passes: 1, lanes: 1 });

self.onmessage = async ({ data }: MessageEvent<Argon2Job>) => {
  self.postMessage(await runArgon2(data));
};
