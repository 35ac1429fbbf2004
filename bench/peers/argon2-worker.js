import { argon2id } from 'hash-wasm';

self.onmessage = async ({ data: password }) => {
  const options = { memorySize: 65536, iterations: 3, parallelism: 1, hashLength: 32 };
  self.postMessage(await argon2id({ password, salt: new Uint8Array(16), ...options }));
};
