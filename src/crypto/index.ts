export {
  createCryptoMan,
  CryptoMan,
  type CryptoManOptions,
  type VaultPrompts,
} from './cryptoman.ts';
export type { VaultSetUp } from './set-up.ts';
export type { Archive } from '../archive/archive.ts';
export { createIndexedDbArchive } from '../archive/indexeddb.ts';
export { createMemoryArchive } from '../archive/memory.ts';
export { TinguinError } from '../protocol/errors.ts';
export type { SecurityMark } from '../protocol/mark.ts';
