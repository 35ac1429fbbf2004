import type { Archive } from '../../archive/archive.ts';
import { transact } from '../../archive/transact.ts';
import { derivePasswordKey, newKdfParameters } from '../../primitives/argon2/password-key.ts';
import { wrap, unwrap } from '../../primitives/wrap.ts';
import { fromBase64url, toBase64url, type Bytes } from '../../protocol/bytes.ts';
import { problem } from '../../protocol/language/problems.ts';
import { parseOrUndefined } from '../../protocol/text/json.ts';
import { masterKeyPlace, type VaultUser } from '../records/header.ts';
import { passwordProblem } from './set-up.ts';
import * as v from 'valibot';

const FREE_TRIES = 3;
const FIRST_WAIT_SECONDS = 5;
const LONGEST_WAIT_SECONDS = 300;

const attemptsSchema = v.fallback(v.object({ failures: v.number(), at: v.number() }), {
  failures: 0,
  at: 0,
});

export const attemptsId = (userId: string): string => `attempts/${userId}`;

/** The fields of a user that a password decides. */
export async function wrapMasterKey(
  userId: string,
  masterBytes: Bytes,
  password: string,
  signal?: AbortSignal,
): Promise<Pick<VaultUser, 'kdf' | 'masterKey'>> {
  const kdf = newKdfParameters();
  const passwordKey = await derivePasswordKey(password, kdf, signal);
  return {
    kdf,
    masterKey: toBase64url(await wrap(passwordKey, masterKeyPlace(userId), masterBytes)),
  };
}

/** Undefined for a wrong password. It counts no attempt. */
export async function unwrapMasterKey(
  user: VaultUser,
  password: string,
  signal?: AbortSignal,
): Promise<Bytes | undefined> {
  if (!user.kdf || !user.masterKey || passwordProblem(password)) return undefined;
  const passwordKey = await derivePasswordKey(password, user.kdf, signal);
  return unwrap(passwordKey, masterKeyPlace(user.id), fromBase64url(user.masterKey));
}

function waitAfter(failures: number): number {
  if (failures < FREE_TRIES) return 0;
  return Math.min(LONGEST_WAIT_SECONDS, FIRST_WAIT_SECONDS * 2 ** (failures - FREE_TRIES));
}

/**
 * The master key, for the right password. Wrong ones bring a growing wait, which slows someone at
 * the keyboard; against someone who copies the storage, only Argon2id helps.
 */
export async function openMasterKey(
  archive: Archive,
  user: VaultUser,
  password: string,
  signal?: AbortSignal,
): Promise<Bytes> {
  if (!user.kdf)
    throw problem('wrong-password', 'There is no password for these keys. Use your passkey.');
  const id = attemptsId(user.id);
  const read = (json = ''): v.InferOutput<typeof attemptsSchema> =>
    v.parse(attemptsSchema, parseOrUndefined(json));
  const { failures, at } = read(await archive.get(id));
  const passed = (Date.now() - at) / 1000;
  // A clock that was set back must not keep a person out for years.
  if (passed >= 0 && passed < waitAfter(failures)) {
    const left = Math.ceil(waitAfter(failures) - passed);
    throw problem('too-soon', 'Too many wrong passwords. Try again in {seconds} s.', {
      seconds: left,
    });
  }

  const masterBytes = await unwrapMasterKey(user, password, signal);
  if (masterBytes && failures === 0) return masterBytes;
  // A failed write is ignored, so that full storage cannot lock the person out.
  await transact(archive, async (transaction) => {
    const next = { v: 1, failures: read(await transaction.get(id)).failures + 1, at: Date.now() };
    transaction.set(id, masterBytes ? undefined : JSON.stringify(next));
  }).catch(() => undefined);
  if (masterBytes) return masterBytes;
  const wait = waitAfter(failures + 1);
  throw wait
    ? problem('wrong-password', 'Wrong password. Try again in {seconds} s.', { seconds: wait })
    : problem('wrong-password', 'Wrong password. Try again.');
}
