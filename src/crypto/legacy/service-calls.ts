import { equalBytes } from '@noble/ciphers/utils.js';
import { traitsOf } from '../../primitives/algorithms.ts';
import { readAll, type Data } from '../../primitives/data.ts';
import { blockCipher, type LegacyAlgorithm } from '../../primitives/legacy/blocks.ts';
import { bytesFrom, startCipher, type LegacyOptions } from '../../primitives/legacy/ciphers.ts';
import { startDac } from '../../primitives/legacy/dac.ts';
import type { Chained } from '../../primitives/legacy/modes.ts';
import { webCryptoModule } from '../../primitives/module/web-crypto.ts';
import { concat, fromBase64url, toBase64url, type Bytes } from '../../protocol/bytes.ts';
import { checkArgument, TinguinError } from '../../protocol/errors.ts';
import type { CryptoKeyInfo } from '../../vault/keys/key-info.ts';
import { KeyStore } from '../../vault/keys/key-store.ts';
import type { Keyring } from '../../vault/unlocking/keyring.ts';
import type { ServiceCall } from '../../vault/users/service-calls.ts';
import type { Vault } from '../../vault/vault.ts';
import type { CryptoMan } from '../cryptoman.ts';
import { recordOptions } from './record-names.ts';

/** A legacy key's name, or its handle. */
type KeyName = string | CryptoKeyInfo;

interface CallOptions {
  key: KeyName;
  /** Optional, since the key has an algorithm. If given, a key for another one is refused. */
  algorithm?: LegacyAlgorithm;
  /** For a message in pieces. Await each before the next. The options of the first hold for all. */
  chain?: 'first' | 'middle' | 'last';
  /** Tells apart chains of one call and key that are open at once. */
  chainId?: string;
}

type CipherCallOptions = CallOptions & Omit<LegacyOptions, 'key' | 'algorithm'>;
type DacCallOptions = CallOptions & { bits?: number | undefined };

interface Key {
  name: string;
  algorithm: LegacyAlgorithm;
  bits: number;
  key: Bytes;
}

/** With no `bits`, a DAC is compared at its own length, but not below this. */
const MIN_DAC_BYTES = 4;

export const cipherOf = ({ algorithm }: CryptoKeyInfo): LegacyAlgorithm =>
  algorithm.replace('legacy-', '') as LegacyAlgorithm;

/** Sets the parity bit of a DES key's byte, because old systems check it. */
const withOddParity = (byte: number): number => byte ^ (byte.toString(2).split('1').length % 2);

/**
 * Runs the legacy ciphers with named keys from a vault. Each call checks that the user who is
 * logged in is allowed to make it.
 *
 * ```ts
 * const calls = new ServiceCalls(CryptoMan);
 * await calls.createKey('Branch', { algorithm: 'DES', value: '0123456789abcdef' });
 * const cipher = await calls.encryptOneRecord('A record', 'Branch', 'DESCBC');
 * ```
 */
export class ServiceCalls {
  readonly #vault: Vault;
  readonly #keys: KeyStore;
  /** By keyring, so that a lock ends them. */
  readonly #chains = new WeakMap<Keyring, Map<string, Chained>>();

  constructor(cryptoMan: CryptoMan) {
    this.#vault = cryptoMan.vault;
    this.#keys = new KeyStore(cryptoMan.vault, webCryptoModule);
  }

  /** Stores a named key. It is random, unless `value` gives it as bytes or hex. */
  async createKey(
    name: string,
    {
      algorithm,
      bits,
      value,
    }: { algorithm: LegacyAlgorithm; bits?: number; value?: Uint8Array | string | undefined },
  ): Promise<CryptoKeyInfo> {
    this.#vault.authorize(value === undefined ? 'generateSymKey' : 'importKeys');
    checkArgument(
      (await this.#named(name)).length === 0,
      `There is a legacy key named “${name}” already.`,
    );
    const length = (bits ?? traitsOf(`legacy-${algorithm}`).bits[0]) / 8;
    const random = await this.#vault.keyring().random(length);
    const key =
      value !== undefined
        ? bytesFrom(value, 'key')
        : algorithm === 'AES'
          ? random
          : random.map(withOddParity);
    blockCipher(algorithm, key);
    checkArgument(
      bits === undefined || key.length === length,
      `This key has ${8 * key.length} bits, not ${8 * length}.`,
    );
    const [info] = await this.#keys.add([
      { name, algorithm: `legacy-${algorithm}`, jwk: { kty: 'oct', k: toBase64url(key) } },
    ]);
    return info as CryptoKeyInfo;
  }

  /** Encrypts data with a stored key. Use `chain` to pass a long message in pieces. */
  encipher(data: Data, options: CipherCallOptions): Promise<Bytes> {
    return this.#run('encipher', data, options, (key) =>
      startCipher(false, { ...options, ...key }),
    );
  }

  /** Decrypts data with a stored key. Use `chain` to pass a long message in pieces. */
  decipher(data: Data, options: CipherCallOptions): Promise<Bytes> {
    return this.#run('decipher', data, options, (key) => startCipher(true, { ...options, ...key }));
  }

  /**
   * Computes a Data Authentication Code (DAC). In a chain, the result is empty until the last
   * piece.
   */
  computeDAC(data: Data, options: DacCallOptions): Promise<Bytes> {
    return this.#run('computeDAC', data, options, (key) =>
      startDac({ ...key, bits: options.bits }),
    );
  }

  /**
   * Checks a Data Authentication Code, given as bytes or as hex with any spaces. In a chain, only
   * the last piece needs `dac`, and the earlier pieces resolve with false.
   */
  async verifyDAC(
    data: Data,
    dac: Uint8Array | string | undefined,
    options: DacCallOptions,
  ): Promise<boolean> {
    const given = bytesFrom(dac ?? '', 'DAC');
    const start = (key: Key): Chained => {
      const next = startDac({ ...key, bits: options.bits });
      // The shortest DAC that is accepted goes in front, since a chain's last call may not repeat `bits`.
      return (piece, isLast) =>
        concat([
          Uint8Array.of(options.bits ? options.bits / 8 : MIN_DAC_BYTES),
          next(piece, isLast),
        ]);
    };
    const result = await this.#run('verifyDAC', data, options, start);
    const [shortest = 0, own] = [result[0], result.subarray(1)];
    return given.length >= shortest && equalBytes(own.subarray(0, given.length), given);
  }

  /**
   * Encrypts one record with a stored key.
   *
   * @param algorithm From `DESCBC` to `AESOFB256`, in any letter case. The default is the key's CBC.
   */
  encryptOneRecord(input: Data, key: KeyName, algorithm?: string): Promise<Bytes> {
    return this.#run('encryptOneRecord', input, { key }, (found) =>
      startCipher(false, { ...found, ...recordOptions(found, algorithm) }),
    );
  }

  /**
   * Decrypts the result of `encryptOneRecord`. With CBC and ECB, the zeros that padded the last
   * block are not removed.
   */
  decryptOneRecord(input: Data, key: KeyName, algorithm?: string): Promise<Bytes> {
    return this.#run('decryptOneRecord', input, { key }, (found) =>
      startCipher(true, { ...found, ...recordOptions(found, algorithm) }),
    );
  }

  async #run(
    call: ServiceCall,
    data: Data,
    options: CallOptions,
    start: (key: Key) => Chained,
  ): Promise<Bytes> {
    this.#vault.authorize(call);
    const { key, chain, chainId } = options;
    checkArgument(
      [undefined, 'first', 'middle', 'last'].includes(chain),
      'chain is first, middle or last.',
    );
    const keyring = this.#vault.keyring();
    const bytes = await readAll(data);
    if (!chain) return start(await this.#load(options))(bytes, true);

    const chains = this.#chains.get(keyring) ?? new Map<string, Chained>();
    this.#chains.set(keyring, chains);
    const id = JSON.stringify([call, typeof key === 'string' ? key : key.name, chainId]);
    if (chain === 'first') chains.set(id, start(await this.#load(options)));
    const next = chains.get(id);
    if (!next)
      throw new TinguinError('invalid-state', "No chain is open. Begin with chain: 'first'.");
    if (chain === 'last') chains.delete(id);
    return next(bytes, chain === 'last');
  }

  async #named(name: string): Promise<CryptoKeyInfo[]> {
    const { items } = await this.#keys.list();
    return items.filter((key) => key.name === name && traitsOf(key.algorithm).service === 'legacy');
  }

  async #load({ key, algorithm: wanted }: CallOptions): Promise<Key> {
    const [info, twin] = typeof key === 'string' ? await this.#named(key) : [key];
    if (!info || twin) {
      throw new TinguinError(
        'no-key',
        twin ? 'Two legacy keys have that name. Rename one.' : 'No legacy key has that name.',
      );
    }
    const algorithm = cipherOf(info);
    if (traitsOf(info.algorithm).service !== 'legacy' || (wanted && wanted !== algorithm)) {
      throw new TinguinError(
        'wrong-purpose',
        `“${info.name}” is a key for ${algorithm}, so it cannot be used with ${wanted ?? 'the legacy calls'}.`,
      );
    }
    const { jwk } = await this.#keys.read(info);
    return { name: info.name, algorithm, bits: info.bits, key: fromBase64url(jwk.k ?? '') };
  }
}
