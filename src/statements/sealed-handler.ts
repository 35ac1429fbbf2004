import { readCertificates } from '../certificates/x509/certificate.ts';
import type { Encoded } from '../certificates/x509/der-files.ts';
import { signingAlgorithmOf } from '../certificates/x509/signatures.ts';
import { readAll, type Data } from '../primitives/data.ts';
import { bareJwk, fingerprintOf } from '../primitives/jwk.ts';
import { readKeyFile } from '../primitives/key-files/read-key-file.ts';
import { checkArgument, TinguinError } from '../protocol/errors.ts';
import { MAX_KEY_FILE_BYTES } from '../protocol/limits.ts';
import { isTrustworthyOrigin } from '../protocol/origin.ts';
import type { TinguinRequest } from '../protocol/request.ts';
import { fieldSpecsOf } from '../protocol/views.ts';
import { WELL_KNOWN_PATH, type WellKnownFile } from '../protocol/well-known.ts';
import { verifyReceipt, type Expectation, type VerifiedReceipt } from '../verify/verify-receipt.ts';
import { shakeHands, type Side } from './handshake.ts';
import { listenWith, type ListenerOptions } from './http-listener.ts';
import type { Preferences } from './negotiation.ts';
import { credentialOf, type Credential } from './parties.ts';
import { filledSchema, hear, readySchema, say } from './sealed-messages.ts';
import { SealedRefusal } from './sealed-refusal.ts';
import type { StatementTransaction } from './transaction.ts';

interface SealedServer extends ListenerOptions {
  /** The site's origin. */
  origin: string;
  /** The server's private key, as PEM, DER or JWK. */
  key: Data;
  /** For that key and origin, with its chain. Without one, serve `wellKnown()`. */
  certificate?: Encoded | undefined;
  preferences?: Preferences;
}

/** One account's part in one sealed request. */
interface SealedOrder<Result> {
  /** Makes the request. It is called once the person's key is proved, and at most once. */
  request: () => TinguinRequest | Promise<TinguinRequest>;
  /** The receipt's key, as for `verifyReceipt`. */
  key: Expectation['key'];
  /** The `sessionKey` stored for this account, or `'first-use'`. */
  sessionKey: string;
  /** Gets what is verified, and the keys to store. What it returns goes to the page. To refuse, throw a `SealedRefusal`. */
  accept: (
    answer: VerifiedReceipt & {
      receipt: string;
      secrets: Record<string, string>;
      sessionKey: string;
      request: TinguinRequest;
    },
  ) => Result | Promise<Result>;
}

export interface SealedHandler {
  /** Answers one POST of the page's. `order` counts for the one that opens a session. */
  handle<Result>(request: Request, order: SealedOrder<Result>): Promise<Response>;
  /**
   * The response for `/.well-known/tinguin.json`, which `handle` gives for that path too. With it, the
   * window trusts the server's key and asks the person nothing.
   *
   * @param otherFingerprints Of other keys that your servers use, while you change from one to the next.
   */
  wellKnown(otherFingerprints?: readonly string[]): Response;
  /** Of the server's key. */
  readonly fingerprint: string;
}

/** How long the server waits while the person compares its fingerprint. */
const TRUST_SECONDS = 600;

async function credentialFrom({ origin, key, certificate }: SealedServer): Promise<Credential> {
  const [jwk] = (await readKeyFile(await readAll(key, MAX_KEY_FILE_BYTES))).filter(({ d }) => d);
  checkArgument(jwk !== undefined, 'Pass key: a private key, as PEM, DER or JWK.');
  const chain = certificate === undefined ? [] : await readCertificates(certificate);
  const own = chain.at(0);
  checkArgument(
    !own || own.keyId === (await fingerprintOf(jwk)),
    'The certificate is for another key.',
  );
  checkArgument(!own || own.origins.includes(origin), `The certificate does not name ${origin}.`);
  return credentialOf(
    signingAlgorithmOf(jwk),
    bareJwk(jwk),
    chain.map(({ pem }) => pem),
  );
}

async function serve<Result>(
  session: StatementTransaction,
  origin: string,
  order: SealedOrder<Result>,
): Promise<Result> {
  const sessionKey = session.partner.keyId;
  await hear(session, readySchema, { timeoutSeconds: TRUST_SECONDS });
  if (order.sessionKey !== 'first-use' && order.sessionKey !== sessionKey) {
    throw new TinguinError('key-mismatch', 'The site knows this account by another key.');
  }
  const request = await order.request();
  await say(session, { request });
  const timeoutSeconds = (Date.parse(request.expiresAt) - Date.now()) / 1000;
  const { receipt, secrets: given } = await hear(session, filledSchema, { timeoutSeconds });
  const verified = await verifyReceipt(receipt, { request, origin, key: order.key });
  if (verified.claims.via !== 'sealed')
    throw new TinguinError('request-mismatch', 'The receipt was not made in a sealed session.');
  const asked =
    request.type === 'form'
      ? fieldSpecsOf(request.views).filter(({ type }) => type === 'PasswordField')
      : [];
  const secrets = Object.fromEntries(
    asked.map(({ name }) => [name, Object.hasOwn(given, name) ? (given[name] ?? '') : '']),
  );
  return order.accept({ ...verified, receipt, secrets, sessionKey, request });
}

/**
 * The server's side of `requestSealed`. The page carries the messages, and can neither read nor
 * change the request, the answers or the receipt.
 *
 * ```ts
 * const sealed = await createSealedHandler({ origin: 'https://shop.example', key: pem });
 * app.post('/sealed', (context) => sealed.handle(context.req.raw, { request, key, sessionKey, accept }));
 * ```
 */
export async function createSealedHandler(server: SealedServer): Promise<SealedHandler> {
  const { origin, preferences = {} } = server;
  checkArgument(
    isTrustworthyOrigin(origin) && new URL(origin).origin === origin,
    "Pass origin: the site's HTTPS origin, with no path.",
  );
  const credential = await credentialFrom(server);
  // The window states the origin that it sees, so no other site can pass its visitors on to this server.
  const side: Side = {
    name: origin,
    extRef: origin,
    credentials: [credential],
    preferences,
    needed: ['cipher'],
    checkPartner: () => undefined,
  };
  // The page learns the ending too, since the window may be closed before the page wakes up.
  const listen = listenWith(server, { ending: null });

  const fingerprint = await fingerprintOf(credential.publicKey);
  function wellKnown(others: readonly string[] = []): Response {
    const file: WellKnownFile = { v: 1, keys: [fingerprint, ...others] };
    const headers = {
      'Content-Type': 'application/json',
      'Access-Control-Allow-Origin': '*',
      'Cache-Control': 'no-cache',
    };
    return new Response(JSON.stringify(file), { headers });
  }

  return {
    fingerprint,
    wellKnown,
    async handle(request, order) {
      if (request.method !== 'POST' && new URL(request.url).pathname === WELL_KNOWN_PATH)
        return wellKnown();
      checkArgument(
        typeof order.sessionKey === 'string',
        "Pass sessionKey: the one stored for this account, or 'first-use'.",
      );
      return listen(request, async (comPoint) => {
        const session = await shakeHands('responder', comPoint, side);
        try {
          const result = await serve(session, origin, order);
          comPoint.ending = { result };
          await say(session, { isAccepted: true, result });
        } catch (error) {
          const isForPerson = error instanceof SealedRefusal || error instanceof TinguinError;
          comPoint.ending = {
            refusal: isForPerson ? error.message : "The site's server has failed.",
          };
          await say(session, comPoint.ending).catch(() => undefined);
          if (!(error instanceof SealedRefusal)) throw error;
        } finally {
          session.close();
        }
      });
    },
  };
}
