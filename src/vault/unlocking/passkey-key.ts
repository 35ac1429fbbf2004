import { hkdf } from '../../primitives/hkdf.ts';
import { importAesKey, wrap, unwrap } from '../../primitives/wrap.ts';
import { fromBase64url, toBase64url, type Bytes } from '../../protocol/bytes.ts';
import { problem } from '../../protocol/language/problems.ts';
import { masterKeyPlace, type Passkey, type VaultUser } from '../records/header.ts';

/** What a passkey answered. */
export interface PasskeyAnswer {
  /** The credential's id. */
  id: string;
  /** The output of its PRF. */
  secret: Bytes;
  /** Its flags say that it has a copy outside this device. */
  isSynced?: boolean;
  /** It was made in format 1, so no site's key follows from it. */
  onlyUnlocks?: boolean;
}

const keyFrom = async ({ secret }: PasskeyAnswer): Promise<CryptoKey> =>
  importAesKey(await hkdf(secret, 'tinguin/passkey'));

export async function wrapForPasskey(
  userId: string,
  masterBytes: Bytes,
  answer: PasskeyAnswer,
): Promise<Passkey> {
  const wrapped = await wrap(await keyFrom(answer), masterKeyPlace(userId), masterBytes);
  return { id: answer.id, masterKey: toBase64url(wrapped) };
}

/** @throws `no-key` for a passkey that is not this user's, and `wrong-password` for another value from one that is. */
export async function openWithPasskey(
  user: VaultUser | undefined,
  answer: PasskeyAnswer,
): Promise<Bytes> {
  const passkey = user?.passkeys?.find(({ id }) => id === answer.id);
  if (!user || !passkey)
    throw problem('no-key', 'That passkey does not unlock the keys in this browser.');
  const masterBytes = await unwrap(
    await keyFrom(answer),
    masterKeyPlace(user.id),
    fromBase64url(passkey.masterKey),
  );
  if (masterBytes) return masterBytes;
  throw problem(
    'wrong-password',
    'That is your passkey, but it gave another secret than before. This can happen by QR code or with a security key. Use it in the way that you did at first. Nothing was changed.',
  );
}
