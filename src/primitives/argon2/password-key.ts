import { throwIfAborted } from '../../protocol/abort.ts';
import { fromBase64url, toBase64url, utf8, type Bytes } from '../../protocol/bytes.ts';
import { problem } from '../../protocol/language/problems.ts';
import { importAesKey } from '../wrap.ts';

/** Stored with each password, so that a later release can raise the cost. */
export interface KdfParameters {
  algorithm: 'argon2id';
  memoryKiB: number;
  passes: number;
  lanes: number;
  salt: string;
}

export function newKdfParameters(): KdfParameters {
  const salt = toBase64url(crypto.getRandomValues(new Uint8Array(16)));
  return { algorithm: 'argon2id', memoryKiB: 64 * 1024, passes: 3, lanes: 1, salt };
}

/** The AES key that a password stands for. */
export async function derivePasswordKey(
  password: string,
  kdf: KdfParameters,
  signal?: AbortSignal,
): Promise<CryptoKey> {
  return importAesKey(await stretch(password, kdf, signal));
}

/** Call it when a password is about to be typed, so that its check need not wait for code. */
export function prepareStretching(): void {
  if (typeof Worker === 'undefined') return;
  import('./argon2-in-worker.ts')
    .then((module) => module.startSpareWorker())
    .catch(() => undefined);
}

/** Argon2id, in a worker where there are workers. */
export async function stretch(
  password: string,
  kdf: KdfParameters,
  signal?: AbortSignal,
): Promise<Bytes> {
  const job = { ...kdf, password: utf8(password.normalize('NFKC')), salt: fromBase64url(kdf.salt) };
  const outcome =
    typeof Worker === 'undefined'
      ? await (await import('./argon2.ts')).runArgon2(job)
      : await (await import('./argon2-in-worker.ts')).runArgon2InWorker(job, signal);
  job.password.fill(0);
  throwIfAborted(signal);
  if ('key' in outcome) return outcome.key;

  if (/memory|RangeError/i.test(outcome.failure)) {
    throw problem(
      'out-of-memory',
      'There is not enough free memory to check a password. Close some tabs and try again.',
    );
  }
  throw problem(
    'invalid-state',
    'The password check could not run ({reason}). Check your connection and try again.',
    { reason: outcome.failure },
  );
}

/** Recognises a password by its MAC under a key that cannot be exported, and keeps no copy of it. */
export async function passwordMatcher(
  password: string,
): Promise<(text: string) => Promise<boolean>> {
  const algorithm: HmacKeyGenParams = { name: 'HMAC', hash: 'SHA-256' };
  const key = await crypto.subtle.generateKey(algorithm, false, ['sign', 'verify']);
  const mac = await crypto.subtle.sign('HMAC', key, utf8(password.normalize('NFKC')));
  return (text) => crypto.subtle.verify('HMAC', key, mac, utf8(text.normalize('NFKC')));
}
