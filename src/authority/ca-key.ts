import { randomUUID } from 'node:crypto';
import {
  existsSync,
  linkSync,
  mkdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { readKeyFile } from '../primitives/key-files/read-key-file.ts';
import { writeSecretKey } from '../primitives/key-files/write-key-file.ts';
import { webCryptoModule } from '../primitives/module/web-crypto.ts';
import { systemRandom } from '../primitives/random.ts';
import { utf8 } from '../protocol/bytes.ts';
import { hasCode } from '../protocol/errors.ts';

const ALGORITHM = 'ECDSA-P-256';

export const newKey = (): Promise<JsonWebKey> =>
  webCryptoModule.generateKey(ALGORITHM, 256, systemRandom(64));

export const wrapKey = (jwk: JsonWebKey, passphrase?: string): Promise<string> =>
  writeSecretKey({ algorithm: ALGORITHM, jwk }, passphrase);

export async function unwrapKey(
  pem: string | Uint8Array,
  passphrase?: string,
): Promise<JsonWebKey> {
  try {
    const [jwk] = await readKeyFile(typeof pem === 'string' ? utf8(pem) : pem, passphrase);
    return jwk ?? {};
  } catch (cause) {
    if (!hasCode(cause, 'password-required', 'wrong-password')) throw cause;
    const problem = passphrase ? 'is not the passphrase of' : 'must be set to the passphrase of';
    throw new Error(`TINGUIN_CA_PASSPHRASE ${problem} the authority's key.`, { cause });
  }
}

/** Makes the file whole or not at all, and leaves one that another instance has just made. */
export async function createKeyFile(path: string): Promise<void> {
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  const draft = `${path}.${randomUUID()}`;
  writeFileSync(draft, await wrapKey(await newKey()), { mode: 0o600, flush: true });
  try {
    linkSync(draft, path);
  } catch (error) {
    if (!existsSync(path)) throw error;
  } finally {
    rmSync(draft);
  }
}

export function readKeyFrom(path: string): Promise<JsonWebKey> {
  if (!existsSync(path)) {
    throw new Error(
      `The authority's key is missing: ${path}. Instances must share that file, or use TINGUIN_CA_PASSPHRASE.`,
    );
  }
  if (process.platform !== 'win32' && statSync(path).mode & 0o077) {
    throw new Error(`Others can read the authority's key. Run: chmod 600 ${path}`);
  }
  return unwrapKey(readFileSync(path));
}
