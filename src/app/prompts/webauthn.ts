// No server checks these ceremonies. What counts is the output of the passkey's PRF.
import { systemRandom } from '../../primitives/random.ts';
import { fromBase64url, toBase64url, utf8, type Bytes } from '../../protocol/bytes.ts';
import { hasCode, type TinguinError } from '../../protocol/errors.ts';
import { problem } from '../../protocol/language/problems.ts';
import { t } from '../../protocol/language/words.ts';
import { PRF_INPUT, type Passkey, type PasskeyAnswer } from '../../vault/unlocking/index.ts';

export type KnownPasskey = Pick<Passkey, 'id' | 'salt'>;

const ES256 = -7;
const RS256 = -257;
const PRF_BYTES = 32;
/** User handles are random, so only their length identifies a passkey made for vault format 1. */
const HANDLE_BYTES = 32;
const FORMAT_1_HANDLE_BYTES = 16;
/** Where the flags stand in authenticator data, and the one that says "backed up". */
const FLAGS_AT = 32;
const BACKUP_STATE = 0x10;

/** What older browsers and some password managers leave out is optional here. */
type Response = Partial<AuthenticatorAssertionResponse & AuthenticatorAttestationResponse>;
const statics = (): Partial<typeof PublicKeyCredential> | undefined =>
  (globalThis as Partial<typeof globalThis>).PublicKeyCredential;

/** False where no passkey could hold keys, so that none is offered. */
export async function canUsePasskeys(): Promise<boolean> {
  // WebAuthn needs a host name.
  const isAddress = /^[\d.]+$|^\[/.test(location.hostname);
  if (isAddress || !statics() || !(navigator as Partial<Navigator>).credentials) return false;
  const capabilities = await statics()
    ?.getClientCapabilities?.()
    .catch(() => undefined);
  return capabilities?.['extension:prf'] !== false;
}

const describe = ({ id }: KnownPasskey): PublicKeyCredentialDescriptor => ({
  type: 'public-key',
  id: fromBase64url(id),
});

function noPrf(): TinguinError {
  return problem(
    'unsupported',
    'That passkey cannot hold keys, because the app or device that keeps it lacks the PRF extension.',
  );
}

async function ceremony(start: () => Promise<Credential | null>): Promise<PublicKeyCredential> {
  try {
    const credential = await start();
    if (!credential) throw new DOMException('', 'NotAllowedError');
    return credential as PublicKeyCredential;
  } catch (cause) {
    const { name } = cause as Error;
    // Browsers do not tell a prompt that was closed from one that timed out, or found no passkey.
    if (name === 'NotAllowedError' || name === 'AbortError') {
      throw problem(
        'declined',
        'No passkey was used. Try again, or choose another way.',
        {},
        { cause },
      );
    }
    if (name === 'InvalidStateError') {
      throw problem(
        'invalid-state',
        'This device has one of your passkeys already.',
        {},
        { cause },
      );
    }
    throw problem(
      'unsupported',
      'Passkeys do not work in this browser, or at this address ({name}).',
      { name },
      { cause },
    );
  }
}

/** Password managers give a plain array in place of a buffer. */
function bytesOf(value: unknown): Bytes {
  if (ArrayBuffer.isView(value))
    return new Uint8Array(value.buffer, value.byteOffset, value.byteLength).slice();
  if (!Array.isArray(value))
    return typeof value === 'object' ? new Uint8Array(value as ArrayBuffer) : new Uint8Array();
  const bytes = Uint8Array.from(value as number[]);
  return bytes.every((byte, i) => byte === value[i]) ? bytes : new Uint8Array();
}

/** Undefined if the PRF gave no value. */
function answerOf(credential: PublicKeyCredential): PasskeyAnswer | undefined {
  const value: unknown = credential.getClientExtensionResults().prf?.results?.first;
  if (value === undefined || value === null) return undefined;
  const secret = bytesOf(value);
  if (secret.length !== PRF_BYTES) {
    throw problem(
      'unsupported',
      'That passkey cannot hold keys, because its PRF did not give {count} bytes.',
      { count: PRF_BYTES },
    );
  }
  const response = (credential as { response?: Response }).response;
  const flags =
    bytesOf(response?.authenticatorData ?? response?.getAuthenticatorData?.())[FLAGS_AT] ?? 0;
  return {
    id: toBase64url(credential.rawId),
    secret,
    isSynced: (flags & BACKUP_STATE) !== 0,
    onlyUnlocks: bytesOf(response?.userHandle).length === FORMAT_1_HANDLE_BYTES,
  };
}

/** With no passkeys named, the person picks any of theirs for this host. */
export async function askPasskey(
  passkeys: readonly KnownPasskey[],
  signal: AbortSignal,
): Promise<PasskeyAnswer> {
  const salts = passkeys.flatMap(({ id, salt }) =>
    salt ? [[id, { first: fromBase64url(salt) }] as const] : [],
  );
  const publicKey: PublicKeyCredentialRequestOptions = {
    challenge: systemRandom(32),
    allowCredentials: passkeys.map(describe),
    userVerification: 'required',
    extensions: {
      prf: {
        eval: { first: utf8(PRF_INPUT) },
        // WebAuthn forbids this member where no passkey is named.
        ...(salts.length > 0 && { evalByCredential: Object.fromEntries(salts) }),
      },
    },
  };
  const answer = answerOf(await ceremony(() => navigator.credentials.get({ publicKey, signal })));
  if (answer) return answer;
  throw noPrf();
}

/** Any passkey. One of format 1 is asked again, since it needs its own input. */
export async function askAnyPasskey(
  known: readonly KnownPasskey[],
  signal: AbortSignal,
): Promise<PasskeyAnswer> {
  const answer = await askPasskey([], signal);
  const older = known.find(({ id, salt }) => salt && id === answer.id);
  return older ? askPasskey([older], signal) : answer;
}

/** Makes one passkey. If it needs a second touch and does not get it, `make` again asks only for that. */
export class PasskeyMaker {
  #made: KnownPasskey | undefined;

  /** @param button The label of the button that calls `make`. */
  constructor(
    private readonly button: string,
    private readonly others: readonly KnownPasskey[] = [],
    private readonly user?: string,
  ) {}

  /** @throws `unsupported` if this provider's passkeys are of no use. */
  async make(signal: AbortSignal): Promise<PasskeyAnswer> {
    try {
      return (
        (this.#made ? undefined : await this.#create(signal)) ?? (await this.#touchAgain(signal))
      );
    } catch (error) {
      if (hasCode(error, 'unsupported')) this.#disown();
      throw error;
    }
  }

  async #create(signal: AbortSignal): Promise<PasskeyAnswer | undefined> {
    // This is all that a person sees in a password manager, when they wonder whether to delete it.
    const date = new Date().toISOString().slice(0, 10);
    // Translators: The name of a passkey. Devices may cut it after 64 bytes.
    const label = t('TINGUIN signing keys (keep this), {date}', { date });
    const name = this.user ? `${this.user}: ${label}` : label;
    const publicKey: PublicKeyCredentialCreationOptions = {
      challenge: systemRandom(32),
      rp: { name: 'TINGUIN' },
      // With an id that was used before, the new passkey would replace the old one.
      user: { id: systemRandom(HANDLE_BYTES), name, displayName: name },
      pubKeyCredParams: [ES256, RS256].map((alg) => ({ type: 'public-key', alg })),
      authenticatorSelection: {
        userVerification: 'required',
        residentKey: 'required',
        requireResidentKey: true,
      },
      excludeCredentials: this.others.map(describe),
      // Some devices make a PRF only if they are asked now.
      extensions: { prf: { eval: { first: utf8(PRF_INPUT) } } },
    };
    const credential = await ceremony(() => navigator.credentials.create({ publicKey, signal }));
    this.#made = { id: toBase64url(credential.rawId) };
    const answer = answerOf(credential);
    if (!answer && !credential.getClientExtensionResults().prf?.enabled) throw noPrf();
    return answer;
  }

  /** Safari may refuse this straight after the passkey was made. A press of the button gets past that. */
  async #touchAgain(signal: AbortSignal): Promise<PasskeyAnswer> {
    return askPasskey(this.#made ? [this.#made] : [], signal).catch((error: unknown) => {
      if (!hasCode(error, 'declined')) throw error;
      throw problem(
        'declined',
        'Your passkey is made, and needs one more touch. Press “{button}”.',
        { button: this.button },
      );
    });
  }

  /** Asks the provider to drop a passkey that would only be clutter. */
  #disown(): void {
    const credentialId = this.#made?.id;
    this.#made = undefined;
    if (credentialId)
      statics()
        ?.signalUnknownCredential?.({ rpId: location.hostname, credentialId })
        .catch(() => undefined);
  }
}
