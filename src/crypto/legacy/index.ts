export { decipher, encipher, type LegacyOptions } from './ciphers.ts';
export { computeDAC } from './dac.ts';
export { ServiceCalls } from './service-calls.ts';
export { TinguinError } from '../../protocol/errors.ts';
