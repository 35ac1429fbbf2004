import { p256 } from '@noble/curves/nist.js';

/** Call it while the person reads, so that a signature waits neither for code nor for the curve's tables. */
export async function prepareSigning(): Promise<void> {
  await import('../unlocking/key-work.ts');
  p256.getPublicKey(p256.utils.randomSecretKey());
}
