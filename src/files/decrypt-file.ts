import { Decrypter, type Stanza } from 'age-encryption';
import type { Data } from '../primitives/data.ts';
import { checkArgument, TinguinError } from '../protocol/errors.ts';
import { DEFAULT_EXPANSION_BYTES, MAX_AGE_HEADER_BYTES } from '../protocol/limits.ts';
import { markedEncoding } from '../protocol/text/decode-text.ts';
import { ARMOR_BEGIN, removeArmor } from './armor.ts';
import { explained, peek, readSource, streamOf, type Chunks } from './chunks.ts';
import { beginsWith, expand, OWN_HEADER } from './gzip.ts';
import { decryptPayload } from './payload.ts';

export interface DecryptOptions {
  /** Secret keys, as `AGE-SECRET-KEY-…`. */
  identities?: readonly string[];
  passphrase?: string;
  /** What compressed content may expand to. The default is 2 GiB. */
  maxBytes?: number;
}

const INTRO = 'age-encryption.org/';

const textOf = (head: Uint8Array): string => new TextDecoder(markedEncoding(head)).decode(head);
const isWholeHeader = (text: string): boolean => text.startsWith(INTRO) && text.includes('\n--- ');

function damagedFile(cause?: unknown): TinguinError {
  return new TinguinError('damaged', 'The encrypted file is damaged or cut short.', { cause });
}

/** Each step doubles the memory that scrypt needs, which is 1 GiB at this one. */
const MAX_WORK_FACTOR = 20;

function checkWorkFactor(header: string): void {
  const factor = Number(/^.*\n-> scrypt \S+ ([1-9]\d?)\n/.exec(header)?.[1] ?? 0);
  if (factor <= MAX_WORK_FACTOR) return;
  throw new TinguinError(
    'unsupported',
    `This file's passphrase has the scrypt work factor ${factor}, which needs ${2 ** (factor - MAX_WORK_FACTOR)} GiB of memory. TINGUIN opens up to ${MAX_WORK_FACTOR}, and the age program up to 22.`,
  );
}

/** The age file in a source, without its armor. A header without end is refused here. */
async function findAgeFile(chunks: Chunks, mayBeArmored = true): Promise<Chunks> {
  const { head, all } = await peek(chunks, (bytes) => {
    const text = textOf(bytes);
    return bytes.length > MAX_AGE_HEADER_BYTES || isWholeHeader(text) || text.includes(ARMOR_BEGIN);
  });
  const text = textOf(head);
  if (isWholeHeader(text)) {
    checkWorkFactor(text);
    return all;
  }
  if (text.startsWith(INTRO) || !mayBeArmored) throw damagedFile();
  if (text.includes(ARMOR_BEGIN)) return findAgeFile(removeArmor(all, markedEncoding(head)), false);
  throw new TinguinError('wrong-format', 'This file is not encrypted, or not in the age format.');
}

function noMatch(stanzas: Stanza[], passphrase: string | undefined): TinguinError {
  if (!stanzas.some(({ args }) => args[0] === 'scrypt')) {
    return new TinguinError('no-key', 'This file was encrypted for a key that you do not have.');
  }
  return passphrase
    ? new TinguinError('wrong-password', 'That is not the passphrase of this file.')
    : new TinguinError('password-required', 'This file needs its passphrase.');
}

function decrypterFor({ identities = [], passphrase }: DecryptOptions): Decrypter {
  checkArgument(typeof identities !== 'string', 'Pass identities as an array.');
  const decrypter = new Decrypter();
  for (const [i, identity] of identities.entries()) {
    try {
      decrypter.addIdentity(identity.trim());
    } catch {
      // The cause could quote the key.
      throw new TinguinError('invalid-argument', `Identity ${i + 1} is not an age secret key.`);
    }
  }
  // age does not normalise, and keyboards differ in how they write an accent.
  const forms = passphrase
    ? [passphrase, passphrase.normalize('NFC'), passphrase.normalize('NFD')]
    : [];
  for (const form of new Set(forms)) decrypter.addPassphrase(form);
  decrypter.addIdentity({
    unwrapFileKey(stanzas) {
      throw noMatch(stanzas, passphrase);
    },
  });
  return decrypter;
}

export function expansionLimit({ maxBytes = DEFAULT_EXPANSION_BYTES }: DecryptOptions): number {
  checkArgument(maxBytes > 0, 'maxBytes must be above 0.');
  return maxBytes;
}

/** The plaintext, and whether it was found compressed and is being expanded. */
export async function openFile(
  source: Data,
  options: DecryptOptions,
): Promise<{ plain: Chunks; wasCompressed: boolean }> {
  const [decrypter, maxBytes] = [decrypterFor(options), expansionLimit(options)];
  const chunks = readSource(source);
  try {
    const decrypted = streamOf(await decryptPayload(decrypter, await findAgeFile(chunks)));
    const [wasCompressed, plain] = await beginsWith(explained(decrypted, damagedFile), OWN_HEADER);
    return { plain: wasCompressed ? expand(plain, maxBytes) : plain, wasCompressed };
  } catch (error) {
    chunks.return(undefined).catch(() => undefined);
    throw error instanceof TinguinError ? error : damagedFile(error);
  }
}

/**
 * Decrypts an age file, armored or not. Each chunk is authentic, but only a stream that ends without
 * an error is the whole file.
 *
 * ```ts
 * const stream = await decryptFile(file, { identities: ['AGE-SECRET-KEY-1…'] });
 * ```
 *
 * @throws `no-key`, `password-required`, `wrong-password`, `wrong-format`, `unsupported` or `damaged`.
 */
export async function decryptFile(
  source: Data,
  options: DecryptOptions,
): Promise<ReadableStream<Uint8Array>> {
  return streamOf((await openFile(source, { ...options })).plain);
}
