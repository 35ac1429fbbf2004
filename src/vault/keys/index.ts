export { nameProblem, type CryptoKeyInfo } from './key-info.ts';
export { listKeys } from './key-store.ts';
