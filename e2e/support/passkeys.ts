import { createHmac, randomBytes } from 'node:crypto';

/** Chromium's own authenticator. It belongs to one tab. */
export async function addAuthenticator(page, options = {}) {
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('WebAuthn.enable');
  const { authenticatorId } = await devtools.send('WebAuthn.addVirtualAuthenticator', {
    options: {
      protocol: 'ctap2',
      ctap2Version: 'ctap2_1',
      transport: 'internal',
      hasResidentKey: true,
      hasUserVerification: true,
      isUserVerified: true,
      hasPrf: true,
      defaultBackupEligibility: true,
      defaultBackupState: true,
      ...options,
    },
  });
  return async () =>
    (await devtools.send('WebAuthn.getCredentials', { authenticatorId })).credentials;
}

/** Runs in every page, and passes each ceremony on to the `Provider`. */
function forwardCeremonies() {
  if (!navigator.credentials) return;
  const plain = (value) =>
    JSON.parse(JSON.stringify(value, (_, each) => (each instanceof Uint8Array ? [...each] : each)));
  const buffer = (bytes) => Uint8Array.from(bytes).buffer;
  for (const verb of ['create', 'get']) {
    navigator.credentials[verb] = async ({ publicKey }) => {
      const { error, id, handle, flags, prf, isPlain } = await askProvider(verb, plain(publicKey));
      if (error) throw new DOMException('', error);
      if (prf?.results && !isPlain) prf.results.first = buffer(prf.results.first);
      const data = buffer([...Array(32).fill(0), flags, 0, 0, 0, 0]);
      return {
        rawId: buffer(id),
        response:
          verb === 'get'
            ? { authenticatorData: data, userHandle: buffer(handle) }
            : { getAuthenticatorData: () => data },
        getClientExtensionResults: () => ({ prf }),
      };
    };
  }
  PublicKeyCredential.signalUnknownCredential = (options) => askProvider('disown', options);
}

const nameOf = (id) => Buffer.from(id).toString('base64url');

/** A stand-in for a password manager. It serves every window, and can have the faults of real ones. */
export class Provider {
  /** The last one is picked wherever the person has a choice. */
  passkeys = [];
  /** The verb and the options of every call. */
  calls = [];
  /** Names of errors, or null for no error, for the next ceremonies. */
  failures = [];
  isSynced = true;
  hasPrf = true;
  evaluatesAtCreation = true;
  givesPlainArrays = false;
  distort = (secret) => secret;

  static async in(context) {
    const provider = new Provider();
    await context.exposeFunction('askProvider', (verb, options) => {
      provider.calls.push({ verb, ...options });
      const error = provider.failures.shift();
      return error ? { error } : provider[verb](options);
    });
    await context.addInitScript(forwardCeremonies);
    return provider;
  }

  get verbs() {
    return this.calls.map(({ verb }) => verb);
  }

  create({ user, extensions }) {
    const passkey = {
      id: [...randomBytes(16)],
      handle: user.id,
      // As with Windows Hello, there is a PRF only if it is asked for now.
      key: this.hasPrf && extensions?.prf ? randomBytes(32) : undefined,
    };
    this.passkeys = [
      ...this.passkeys.filter(({ handle }) => nameOf(handle) !== nameOf(user.id)),
      passkey,
    ];
    return this.#answer(passkey, this.evaluatesAtCreation ? extensions?.prf?.eval : undefined);
  }

  get({ allowCredentials = [], extensions: { prf } }) {
    const allowed = allowCredentials.map(({ id }) => nameOf(id));
    if (prf.evalByCredential && allowed.length === 0) return { error: 'NotSupportedError' };
    const passkey = this.passkeys.findLast(
      ({ id }) => allowed.length === 0 || allowed.includes(nameOf(id)),
    );
    if (!passkey) return { error: 'NotAllowedError' };
    return this.#answer(passkey, prf.evalByCredential?.[nameOf(passkey.id)] ?? prf.eval);
  }

  disown({ credentialId }) {
    this.passkeys = this.passkeys.filter(({ id }) => nameOf(id) !== credentialId);
  }

  #answer({ id, handle, key }, input) {
    const secret = key &&
      input && [...createHmac('sha256', key).update(Buffer.from(input.first)).digest()];
    return {
      id,
      handle,
      flags: this.isSynced ? 0x1d : 0x05,
      isPlain: this.givesPlainArrays,
      prf: { enabled: Boolean(key), results: secret && { first: this.distort(secret) } },
    };
  }
}
