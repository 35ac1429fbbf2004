import type * as NodeCrypto from 'node:crypto';

const runtime = globalThis as { process?: { getBuiltinModule?: (name: string) => unknown } };

/**
 * Node's own module, and undefined in a browser. It works on the calling thread, which for a short
 * input is several times as fast as WebCrypto. Asked for in this way, no bundler tries to include it.
 */
export const nodeCrypto = runtime.process?.getBuiltinModule?.('node:crypto') as
  typeof NodeCrypto | undefined;
