import {
  AEAD_AES_128_GCM,
  AEAD_AES_256_GCM,
  CipherSuite,
  KDF_HKDF_SHA256,
  KEM_DHKEM_P256_HKDF_SHA256,
  KEM_DHKEM_X25519_HKDF_SHA256,
} from 'hpke';
import { concat, type Bytes } from '../../protocol/bytes.ts';
import type { ModuleKey } from './module.ts';
import { importPair } from './pairs.ts';
import { orUndefined } from './symmetric.ts';

/**
 * RFC 9180 in base mode, with HKDF-SHA256. A ciphertext is the encapsulated key and then the sealed
 * message, and `associated` is HPKE's `info`.
 */
export async function loadHpke(
  jwk: JsonWebKey,
  { aeadBits = 256, aad }: { aeadBits?: 128 | 256; aad?: Bytes } = {},
): Promise<ModuleKey> {
  const isX25519 = jwk.crv === 'X25519';
  const suite = new CipherSuite(
    isX25519 ? KEM_DHKEM_X25519_HKDF_SHA256 : KEM_DHKEM_P256_HKDF_SHA256,
    KDF_HKDF_SHA256,
    aeadBits === 128 ? AEAD_AES_128_GCM : AEAD_AES_256_GCM,
  );
  const name = isX25519 ? 'X25519' : 'ECDH';
  const { publicKey, privateKey } = await importPair(jwk, { name }, [], ['deriveBits']);
  const { Nenc } = suite.KEM;

  return {
    async encipher(plain, info) {
      const { encapsulatedSecret, ciphertext } = await suite.Seal(publicKey, plain, { info, aad });
      return concat([encapsulatedSecret, ciphertext]);
    },
    decipher:
      privateKey &&
      ((cipher, info) => {
        const [encapsulated, sealed] = [cipher.subarray(0, Nenc), cipher.subarray(Nenc)];
        return orUndefined(
          suite.Open({ publicKey, privateKey }, encapsulated, sealed, { info, aad }),
        );
      }),
  };
}
