import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import {
  fromHex,
  hasNoVectors,
  hex,
  readCases,
  vectorPath,
} from '../../../test-support/vectors.ts';
import { toBase64url } from '../../protocol/bytes.ts';
import { jwkFromSecret } from './curves.ts';
import { loadHpke } from './hpke.ts';
import { webCryptoModule as module } from './web-crypto.ts';

async function expectMac(algorithm, key, message, mac) {
  const loaded = await module.loadKey(algorithm, { kty: 'oct', k: toBase64url(fromHex(key)) });
  expect(hex(await loaded.sign(fromHex(message), {}))).toBe(mac);
  expect(await loaded.verify(fromHex(message), fromHex(mac), {})).toBe(true);
}

describe.skipIf(hasNoVectors)('the public vectors', () => {
  test.each([256, 384, 512])('of SHA-%i pass, whole and streamed', async (bits) => {
    for (const { Len, Msg, MD } of readCases(`nist/sha/SHA${bits}ShortMsg.rsp`)) {
      const message = fromHex(Msg).subarray(0, Len / 8);
      expect(hex(await module.hash(`SHA-${bits}`, message))).toBe(MD);
      expect(hex(await module.hash(`SHA-${bits}`, new Blob([message])))).toBe(MD);
    }
  });

  test.each([256, 384, 512])('of HMAC-SHA-%i pass', async (bits) => {
    for (const { Key, Msg, MD } of readCases(`nist/hmac/rfc-4231-sha${bits}.txt`)) {
      await expectMac(`HMAC-SHA-${bits}`, Key, Msg, MD);
    }
  });

  test.each([128, 192, 256])('of AES-%i-CMAC pass', async (bits) => {
    for (const { KEY, MESSAGE, OUTPUT } of readCases(`nist/cmac/nist-800-38b-aes${bits}.txt`)) {
      await expectMac('AES-CMAC', KEY, MESSAGE, OUTPUT);
    }
  });

  // A key is sent in one message, so only the first of each context applies.
  test.each([0, 1, 2, 3])('of HPKE suite %i pass', async (index) => {
    const suite = JSON.parse(readFileSync(vectorPath('nist/hpke/rfc9180-base.json')))[index];
    const [{ aad, ct, pt }] = suite.encryptions;
    const jwk = jwkFromSecret(suite.kem_id === 32 ? 'X25519' : 'P-256', fromHex(suite.skRm));
    const key = await loadHpke(jwk, { aeadBits: 128 * suite.aead_id, aad: fromHex(aad) });
    expect(hex(await key.decipher(fromHex(suite.enc + ct), fromHex(suite.info)))).toBe(pt);
  });
});
