import type { Bytes } from '../protocol/bytes.ts';
import { nodeCrypto } from '../protocol/node-crypto.ts';

export const TAG_BYTES = 16;

/** ChaCha20-Poly1305 under one key. `seal` gives the pieces of the ciphertext and its tag, and `open` rejects a forgery. */
export interface Cipher {
  seal: (nonce: Bytes, plain: Bytes) => Promise<Uint8Array[]>;
  open: (nonce: Bytes, sealed: Bytes) => Promise<Uint8Array[]>;
}

type CipherFor = (key: Bytes) => Promise<Cipher>;

const plainBytes = ({ buffer, byteOffset, length }: Uint8Array): Uint8Array =>
  new Uint8Array(buffer, byteOffset, length);

function inNode(
  { createCipheriv, createDecipheriv }: NonNullable<typeof nodeCrypto>,
  key: Bytes,
): Cipher {
  const options = { authTagLength: TAG_BYTES };
  return {
    seal(nonce, plain) {
      const cipher = createCipheriv('chacha20-poly1305', key, nonce, options);
      const sealed = cipher.update(plain);
      cipher.final();
      return Promise.resolve([sealed, cipher.getAuthTag()].map(plainBytes));
    },
    open: (nonce, sealed) =>
      new Promise((resolve) => {
        const cipher = createDecipheriv('chacha20-poly1305', key, nonce, options).setAuthTag(
          sealed.subarray(-TAG_BYTES),
        );
        const plain = cipher.update(sealed.subarray(0, -TAG_BYTES));
        cipher.final();
        resolve([plainBytes(plain)]);
      }),
  };
}

async function inWebCrypto(bytes: Bytes): Promise<Cipher> {
  const name = 'ChaCha20-Poly1305';
  const key = await crypto.subtle.importKey('raw-secret' as 'raw', bytes, name, false, [
    'encrypt',
    'decrypt',
  ]);
  return {
    seal: async (iv, plain) => [
      new Uint8Array(await crypto.subtle.encrypt({ name, iv }, key, plain)),
    ],
    open: async (iv, sealed) => [
      new Uint8Array(await crypto.subtle.decrypt({ name, iv }, key, sealed)),
    ],
  };
}

/** The runtime's own cipher, which is several times as fast as one in JavaScript. Undefined where it has none. */
export async function findNativeCipher(): Promise<CipherFor | undefined> {
  const node = nodeCrypto;
  if (node?.getCiphers().includes('chacha20-poly1305'))
    return (key) => Promise.resolve(inNode(node, key));
  return inWebCrypto(new Uint8Array(32)).then(
    () => inWebCrypto,
    () => undefined,
  );
}
