import {
  algorithmsFor,
  traitsOf,
  type KeyAlgorithm,
  type KeyChoice,
  type PairAlgorithm,
  type Service,
  type SymmetricAlgorithm,
} from '../primitives/algorithms.ts';
import { readAll, type Data } from '../primitives/data.ts';
import type { CryptoModule } from '../primitives/module/module.ts';
import { checkArgument, TinguinError } from '../protocol/errors.ts';
import { MAX_KEY_FILE_BYTES } from '../protocol/limits.ts';
import { checkKeyInfo, publicHalfOf, type CryptoKeyInfo } from '../vault/keys/key-info.ts';
import { lastSerial, nextSerial, type KeyStore } from '../vault/keys/key-store.ts';
import type { VaultPrompts } from '../vault/unlocking/init.ts';
import type { PasskeyAnswer } from '../vault/unlocking/passkey-key.ts';
import { checkNewPassword } from '../vault/unlocking/set-up.ts';
import type { Vault } from '../vault/vault.ts';
import { keepCertificates } from './keep-certificates.ts';

const MIN_SEED_BYTES = 16;

export interface KeyOptions {
  /** One of the algorithm's lengths. */
  bits?: number;
  /** 16 bytes or more. The same seed gives the same key, so keep it as secret as the key. */
  seed?: Uint8Array;
  name?: string;
  /** With false, the key is not stored, and ends with its handle or at the next lock. */
  store?: boolean;
}

export interface ImportOptions extends Pick<KeyOptions, 'name' | 'store'> {
  /** For an encrypted PKCS#8, PKCS#12 or OpenSSH file. Without it, the empty password is tried. */
  password?: string;
  /** What the key is for, where its file does not say. A pair is for signing by default. */
  algorithm?: KeyAlgorithm;
}

export interface ExportOptions {
  /** The vault's password, entered again. */
  password: string;
  /** @internal Takes the password's place. */
  passkey?: PasskeyAnswer;
  /** Encrypts the file. */
  passphrase?: string;
  /** Exports with no passphrase. A symmetric key, which comes as a JWK, needs this. */
  unencrypted?: boolean;
}

/** CryptoMan's calls that make and keep keys. */
export interface KeyServices {
  /** Generates a symmetric key, and stores it unless `store` is false. The default is AES-GCM. */
  generateSymKey(algorithm?: SymmetricAlgorithm, options?: KeyOptions): Promise<CryptoKeyInfo>;
  /**
   * Generates a key pair. With `{ signing }` in place of an algorithm, the person is asked to
   * choose the algorithm and the length.
   *
   * ```ts
   * const { secKeyInfo, pubKeyInfo } = await CryptoMan.generatePubKeyPair('RSA-PSS', { bits: 4096 });
   * ```
   */
  generatePubKeyPair(
    algorithm: PairAlgorithm | { signing: boolean },
    options?: KeyOptions,
  ): Promise<{ secKeyInfo: CryptoKeyInfo; pubKeyInfo: CryptoKeyInfo }>;
  /**
   * Imports every key in a PEM, DER, JWK, PKCS#12 or OpenSSH file. A key that the vault has already
   * is not added again. A PKCS#12 file's certificates are stored for CertificateMan, unless `store`
   * is false.
   */
  importKeys(file: Data, options?: ImportOptions): Promise<CryptoKeyInfo[]>;
  /** Exports the public key of a pair, as SPKI in PEM. */
  exportPublicKey(keyInfo: CryptoKeyInfo): Promise<string>;
  /**
   * Exports a private key as PKCS#8 in PEM, or a symmetric key as a JWK. It needs the vault's
   * password.
   */
  exportSecretKey(keyInfo: CryptoKeyInfo, options: ExportOptions): Promise<string>;
  /**
   * Lists the stored keys, the oldest first. `damaged` names the records that could not be read.
   */
  listKeys(): Promise<{ keys: CryptoKeyInfo[]; damaged: string[] }>;
  /** Renames a key, and resolves with its updated handle. */
  renameKey(keyInfo: CryptoKeyInfo, name: string): Promise<CryptoKeyInfo>;
  /** Deletes a key from the vault. */
  deleteKey(keyInfo: CryptoKeyInfo): Promise<void>;
  /** The serial number that was given out last. */
  getSerialNo(): Promise<number>;
  /** Takes the next serial number. No other window gets the same. */
  updateSerialNo(): Promise<number>;
}

export interface Parts {
  vault: Vault;
  module: CryptoModule;
  keys: KeyStore;
  /** Those of the last `init`. */
  prompts?: VaultPrompts;
}

export async function choicesFor(
  module: CryptoModule,
  ...services: Exclude<Service, 'hash' | 'legacy'>[]
): Promise<KeyChoice[]> {
  const choices: KeyChoice[] = [];
  for (const algorithm of algorithmsFor(...services)) {
    if (await module.supports(algorithm))
      choices.push(...traitsOf(algorithm).bits.map((bits) => ({ algorithm, bits })));
  }
  return choices;
}

export async function generate(
  { vault, module, keys }: Parts,
  algorithm: KeyAlgorithm,
  { bits, seed, name, store }: KeyOptions,
): Promise<CryptoKeyInfo> {
  const { bits: lengths, family } = traitsOf(algorithm);
  const { random } = vault.keyring();
  if (bits !== undefined && !lengths.includes(bits)) {
    throw new TinguinError('unsupported', `${algorithm} takes bits: ${lengths.join(' or ')}.`);
  }
  if (!(await module.supports(algorithm))) {
    throw new TinguinError('unsupported', `This browser has no ${algorithm}.`);
  }
  if (seed !== undefined && family === 'RSA') {
    const reason =
      'WebCrypto searches for primes with randomness of its own, so the key would differ each time';
    throw new TinguinError('unsupported', `An RSA key takes no seed: ${reason}.`);
  }
  checkArgument(
    seed === undefined || (ArrayBuffer.isView(seed) && seed.length >= MIN_SEED_BYTES),
    `A seed is a Uint8Array of ${MIN_SEED_BYTES} bytes or more.`,
  );
  const jwk = await module.generateKey(
    algorithm,
    bits ?? lengths[0],
    seed ? new Uint8Array(seed) : await random(64),
  );
  const [info] = await keys.add([{ algorithm, jwk, name }], store);
  return info as CryptoKeyInfo;
}

async function importKeys(
  { vault, keys, module }: Parts,
  file: Data,
  options: ImportOptions,
): Promise<CryptoKeyInfo[]> {
  const { keysOf, openKeyFile } = await import('../primitives/key-files/read-key-file.ts');
  const { assignAlgorithm } = await import('../primitives/key-files/assign-algorithm.ts');
  const known = options.store === false ? [] : (await keys.list()).items;
  const opened = await openKeyFile(await readAll(file, MAX_KEY_FILE_BYTES), options.password);
  const read = await Promise.all(
    keysOf(opened).map((key) => assignAlgorithm(module, key, options.algorithm)),
  );
  const twinOf = ({
    fingerprint,
    algorithm,
    jwk,
  }: (typeof read)[number]): CryptoKeyInfo | undefined =>
    known.find(
      (key) =>
        key.fingerprint === fingerprint &&
        key.algorithm === algorithm &&
        (key.type !== 'public' || !jwk.d),
    );
  const fresh = read.filter((key) => !twinOf(key));
  const added = await keys.add(
    fresh.map((key) => ({ ...key, name: options.name })),
    options.store,
  );
  if (options.store !== false) await keepCertificates(vault, opened.certificates);
  return read.map((key) => twinOf(key) ?? (added[fresh.indexOf(key)] as CryptoKeyInfo));
}

async function exportSecretKey(
  { vault, keys }: Parts,
  info: CryptoKeyInfo,
  options: ExportOptions,
): Promise<string> {
  const { password, passkey, passphrase, unencrypted = false } = { ...options };
  if (info.type === 'public')
    throw new TinguinError('wrong-purpose', 'A public key has no secret.');
  checkArgument(typeof password === 'string', "Pass the vault's password.");
  checkArgument(
    unencrypted === (passphrase === undefined),
    'Pass either a passphrase, or unencrypted: true.',
  );
  checkArgument(
    unencrypted || info.type === 'secret',
    'A symmetric key has no encrypted form. Use a backup or pkEncipher.',
  );
  if (passphrase !== undefined) checkNewPassword(passphrase);
  const key = await vault.withMasterKey(passkey ?? password, () => keys.read(info));
  return (await import('../primitives/key-files/write-key-file.ts')).writeSecretKey(
    key,
    passphrase,
  );
}

export function keyServices(parts: Parts): KeyServices {
  const { vault, module, keys } = parts;
  const checked = (info: CryptoKeyInfo): CryptoKeyInfo => {
    checkKeyInfo(info);
    return info;
  };

  async function choose(signing: boolean): Promise<KeyChoice> {
    vault.keyring();
    const choices = await choicesFor(module, signing ? 'signature' : 'pk-cipher');
    if (parts.prompts?.chooseKey) return parts.prompts.chooseKey({ choices });
    throw new TinguinError('invalid-state', 'To ask the person, give init prompts with chooseKey.');
  }

  return {
    async generateSymKey(algorithm = 'AES-GCM', options = {}) {
      traitsOf(algorithm, 'cipher', 'mac');
      return generate(parts, algorithm, optionsIn(options));
    },
    async generatePubKeyPair(wanted, options = {}) {
      const isAsked = typeof wanted === 'object';
      const { algorithm, ...chosen } = isAsked
        ? await choose(wanted.signing)
        : { algorithm: wanted };
      traitsOf(algorithm, 'signature', 'pk-cipher');
      const secKeyInfo = await generate(parts, algorithm, { ...optionsIn(options), ...chosen });
      return { secKeyInfo, pubKeyInfo: publicHalfOf(secKeyInfo) };
    },
    importKeys: (file, options = {}) => importKeys(parts, file, options),
    async exportPublicKey(info) {
      const { publicKey: jwk, algorithm } = checked(info);
      if (!jwk) throw new TinguinError('wrong-purpose', 'A symmetric key has no public half.');
      return (await import('../primitives/key-files/write-key-file.ts')).writePublicKey({
        algorithm,
        jwk,
      });
    },
    exportSecretKey: async (info, options) => exportSecretKey(parts, checked(info), options),
    async listKeys() {
      const { items, damaged } = await keys.list();
      return { keys: items, damaged };
    },
    renameKey: async (info, name) => keys.rename(checked(info), name),
    deleteKey: async (info) => keys.delete(checked(info)),
    getSerialNo: () => vault.withRecords(lastSerial),
    updateSerialNo: () => keys.write(nextSerial),
  };
}

/** Throws if the caller passed a length or seed instead of an options object. */
function optionsIn(options: KeyOptions): KeyOptions {
  checkArgument(
    typeof options === 'object' && !ArrayBuffer.isView(options),
    'Pass the length and seed as { bits, seed }.',
  );
  return options;
}
