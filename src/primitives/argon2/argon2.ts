import { argon2id } from 'hash-wasm';
import type { Bytes } from '../../protocol/bytes.ts';

export interface Argon2Job {
  password: Bytes;
  salt: Bytes;
  memoryKiB: number;
  passes: number;
  lanes: number;
}

/** The key, or what went wrong. It is data, so that it can leave a worker. */
export type Argon2Outcome = { key: Bytes } | { failure: string };

export async function runArgon2(job: Argon2Job): Promise<Argon2Outcome> {
  try {
    const key = await argon2id({
      password: job.password,
      salt: job.salt,
      memorySize: job.memoryKiB,
      iterations: job.passes,
      parallelism: job.lanes,
      hashLength: 32,
      outputType: 'binary',
    });
    return { key: key as Bytes };
  } catch (error) {
    return { failure: String(error) };
  }
}
