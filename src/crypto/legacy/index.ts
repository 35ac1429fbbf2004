export { decipher, encipher, type LegacyOptions } from '../../primitives/legacy/ciphers.ts';
export { computeDAC } from '../../primitives/legacy/dac.ts';
export { ServiceCalls } from './service-calls.ts';
export { TinguinError } from '../../protocol/errors.ts';
