import { createSHA256, createSHA384, createSHA512 } from 'hash-wasm';

export const HASHERS = {
  'SHA-256': createSHA256,
  'SHA-384': createSHA384,
  'SHA-512': createSHA512,
};
