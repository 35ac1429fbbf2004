import { bech32 } from '@scure/base';
import { Encrypter, identityToRecipient } from 'age-encryption';
import { stretch, type KdfParameters } from '../primitives/argon2/password-key.ts';
import { systemRandom } from '../primitives/random.ts';
import { toBase64url, utf8 } from '../protocol/bytes.ts';
import { checkArgument, TinguinError } from '../protocol/errors.ts';
import { MAX_RECIPIENTS, MIN_KEY_PHRASE_CHARACTERS } from '../protocol/limits.ts';
import { decodeText } from '../protocol/text/decode-text.ts';
import { brokenKey, keyLines } from './key-lines.ts';

export interface AgeKey {
  /** The public key, `age1…`. */
  recipient: string;
  /** The secret key, `AGE-SECRET-KEY-…`. */
  identity?: string | undefined;
}

export interface IdentityOptions {
  /** ML-KEM-768 with X25519, in place of X25519 alone. `age` reads it from version 1.3. */
  postQuantum?: boolean;
  /** The same phrase gives the same key anywhere, so it must be too long to guess. */
  phrase?: string | undefined;
}

/** These never change, or a phrase would no longer give its key. */
const PHRASE_KDF: Omit<KdfParameters, 'salt'> = {
  algorithm: 'argon2id',
  memoryKiB: 64 * 1024,
  passes: 12,
  lanes: 1,
};

export function keyPhraseProblem(phrase: string): string | undefined {
  const isLong = Array.from(phrase.trim()).length >= MIN_KEY_PHRASE_CHARACTERS;
  return isLong ? undefined : `Use a phrase of ${MIN_KEY_PHRASE_CHARACTERS} characters or more.`;
}

/**
 * Generates an age key pair, without storing it. Encrypt to `recipient`, and keep `identity`
 * secret.
 *
 * ```ts
 * const { identity, recipient } = await generateIdentity();
 * ```
 */
export async function generateIdentity({
  postQuantum = false,
  phrase,
}: IdentityOptions = {}): Promise<{ recipient: string; identity: string }> {
  const prefix = postQuantum ? 'AGE-SECRET-KEY-PQ-' : 'AGE-SECRET-KEY-';
  const problem = phrase === undefined ? undefined : keyPhraseProblem(phrase);
  checkArgument(problem === undefined, problem ?? '');
  const salt = toBase64url(utf8(`tinguin/${prefix}`));
  const secret =
    phrase === undefined ? systemRandom(32) : await stretch(phrase.trim(), { ...PHRASE_KDF, salt });
  const identity = bech32.encodeFromBytes(prefix, secret).toUpperCase();
  return { recipient: await identityToRecipient(identity), identity };
}

async function keyFrom([text, line]: [string, number]): Promise<AgeKey> {
  const isSecret = /^AGE-SECRET/i.test(text);
  try {
    const identity = isSecret ? text.toUpperCase() : undefined;
    const recipient = identity ? await identityToRecipient(identity) : text.toLowerCase();
    new Encrypter().addRecipient(recipient);
    return { recipient, identity };
  } catch {
    throw brokenKey(line);
  }
}

function checkCount(count: number, max: number): void {
  if (count <= max) return;
  throw new TinguinError('too-large', `The file is over the limit of ${MAX_RECIPIENTS} keys.`);
}

/**
 * Every key outside the comments of an age identity or recipients file, once each, whatever text stands
 * around them. `skipped` has the numbers of the lines of such text.
 */
export async function readAgeKeys(
  file: Uint8Array,
): Promise<{ keys: AgeKey[]; skipped: number[] }> {
  const { found, skipped } = keyLines(decodeText(file));
  const distinct = new Map(found);
  // A key may be there as both of its halves.
  checkCount(distinct.size, 2 * MAX_RECIPIENTS);
  const keys = new Map<string, AgeKey>();
  for (const key of await Promise.all([...distinct].map(keyFrom))) {
    if (key.identity || !keys.has(key.recipient)) keys.set(key.recipient, key);
  }
  checkCount(keys.size, MAX_RECIPIENTS);
  if (keys.size > 0) return { keys: [...keys.values()], skipped };
  throw new TinguinError(
    'wrong-format',
    'There is no age key here. One starts with AGE-SECRET-KEY- or age1, on a line that does not start with #.',
  );
}
