import { cmac } from '@noble/ciphers/aes.js';
import { equalBytes } from '@noble/ciphers/utils.js';
import { fromBase64url } from '../../protocol/bytes.ts';
import type { ModuleKey } from './module.ts';

export function loadCmac(jwk: JsonWebKey): ModuleKey {
  const key = fromBase64url(jwk.k ?? '');
  return {
    sign: (message) => Promise.resolve(cmac(message, key)),
    verify: (message, mac) => Promise.resolve(equalBytes(cmac(message, key), mac)),
  };
}
