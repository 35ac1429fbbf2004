import { systemRandom } from '../../primitives/random.ts';
import { fromBase64url, toBase64url } from '../../protocol/bytes.ts';
import { TinguinError } from '../../protocol/errors.ts';
import type { Passkey, PasskeyAnswer } from '../../vault/unlocking/index.ts';

// No server checks these ceremonies. What counts is the PRF's output, which unwraps the master key.

type Known = Pick<Passkey, 'id' | 'salt'>;

const ES256 = -7;
const RS256 = -257;

const describe = ({ id }: Known): PublicKeyCredentialDescriptor => ({
  type: 'public-key',
  id: fromBase64url(id),
});

function noPrf(): TinguinError {
  const message =
    'This passkey cannot unlock a vault: its device or browser lacks the PRF extension. Use your password.';
  return new TinguinError('unsupported', message);
}

async function ceremony(start: () => Promise<Credential | null>): Promise<PublicKeyCredential> {
  try {
    return (await start()) as PublicKeyCredential;
  } catch (cause) {
    const { name } = cause as Error;
    if (name === 'NotAllowedError' || name === 'AbortError') {
      throw new TinguinError('declined', 'The passkey was not used.', { cause });
    }
    const message =
      name === 'InvalidStateError'
        ? 'This device has a passkey for your vault already.'
        : `Passkeys do not work in this browser, or at this address (${name}).`;
    throw new TinguinError('unsupported', message, { cause });
  }
}

export async function askPasskey(
  passkeys: readonly Known[],
  signal: AbortSignal,
): Promise<PasskeyAnswer> {
  const salts = passkeys.map(({ id, salt }) => [id, { first: fromBase64url(salt) }] as const);
  const publicKey: PublicKeyCredentialRequestOptions = {
    challenge: systemRandom(32),
    allowCredentials: passkeys.map(describe),
    userVerification: 'required',
    extensions: { prf: { evalByCredential: Object.fromEntries(salts) } },
  };
  const credential = await ceremony(() => navigator.credentials.get({ publicKey, signal }));
  const secret = credential.getClientExtensionResults().prf?.results?.first;
  if (!secret) throw noPrf();
  return { id: toBase64url(credential.rawId), secret: new Uint8Array(secret as ArrayBuffer) };
}

/** Makes a passkey, and proves it with one unlock: some devices promise a PRF and then give none. */
export async function enrolPasskey(
  salt: string,
  others: readonly Known[],
  signal: AbortSignal,
  name = 'TINGUIN vault',
): Promise<PasskeyAnswer> {
  const publicKey: PublicKeyCredentialCreationOptions = {
    challenge: systemRandom(32),
    rp: { name: 'TINGUIN' },
    user: { id: systemRandom(16), name, displayName: name },
    pubKeyCredParams: [ES256, RS256].map((alg) => ({ type: 'public-key', alg })),
    authenticatorSelection: { userVerification: 'required', residentKey: 'preferred' },
    excludeCredentials: others.map(describe),
    // Some devices make a PRF key only if they are asked now.
    extensions: { prf: { eval: { first: fromBase64url(salt) } } },
  };
  const { rawId } = await ceremony(() => navigator.credentials.create({ publicKey, signal }));
  return askPasskey([{ id: toBase64url(rawId), salt }], signal);
}
