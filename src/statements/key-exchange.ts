// The two key exchanges. Each resolves with the secret that the session's keys are drawn from.
import { equalBytes } from '@noble/ciphers/utils.js';
import * as v from 'valibot';
import { traitsOf } from '../primitives/algorithms.ts';
import { publicJwk } from '../primitives/jwk.ts';
import type { ModuleKey } from '../primitives/module/module.ts';
import { webCryptoModule } from '../primitives/module/web-crypto.ts';
import { systemRandom } from '../primitives/random.ts';
import { concat, toBase64url, utf8, type Bytes } from '../protocol/bytes.ts';
import type { Agreed } from './negotiation.ts';
import { jwkSchema, loadPartnersKey, type Credential } from './parties.ts';
import { PROTOCOL, type Transcript } from './transcript.ts';
import { badMessage, bytesSchema } from './wire.ts';

const SECRET_BYTES = 32;
const CONTEXT = utf8(`${PROTOCOL} secret`);
const secretSchema = v.object({ secret: bytesSchema });

export interface Exchange {
  transcript: Transcript;
  agreed: Agreed;
  credential: Credential;
  /** The partner's signing key. */
  partner: Required<ModuleKey>;
}

/** A key pair for one session. Once it is dropped, no stolen key opens what was recorded. */
interface Ephemeral {
  publicKey: JsonWebKey;
  open(cipher: Bytes): Promise<Bytes>;
}

export async function newEphemeral({ 'pk-decipher': algorithm }: Agreed): Promise<Ephemeral> {
  const jwk = await webCryptoModule.generateKey(
    algorithm,
    traitsOf(algorithm).bits[0],
    systemRandom(64),
  );
  const key = await webCryptoModule.loadKey(algorithm, jwk);
  return {
    publicKey: publicJwk(jwk),
    async open(cipher) {
      const secret = await key.decipher?.(cipher, CONTEXT);
      if (secret?.length === SECRET_BYTES) return secret;
      throw badMessage('holds no secret for this session');
    },
  };
}

async function sendSecret(
  { transcript, agreed, credential }: Exchange,
  type: string,
  secret: Bytes,
  to: JsonWebKey | undefined,
): Promise<void> {
  const key = await loadPartnersKey(agreed['pk-encipher'], to);
  const cipher = await key
    .encipher(secret, CONTEXT)
    .catch(() => Promise.reject(badMessage('has a key that cannot be encrypted to')));
  await transcript.send(type, { secret: toBase64url(cipher) }, credential);
}

async function receiveSecret(
  { transcript, partner }: Exchange,
  type: string,
  own: Ephemeral,
): Promise<Bytes> {
  return own.open((await transcript.receive(type, secretSchema, partner)).secret);
}

const commitmentTo = ({ agreed }: Exchange, secret: Bytes): Promise<Bytes> =>
  webCryptoModule.hash(agreed.hash, concat([utf8(`${PROTOCOL} commitment`), secret]));

async function originatorSimple(
  exchange: Exchange,
  responders: JsonWebKey | undefined,
): Promise<Bytes> {
  const secret = systemRandom(SECRET_BYTES);
  await sendSecret(exchange, 'key', secret, responders);
  return secret;
}

function responderSimple(exchange: Exchange, own: Ephemeral): Promise<Bytes> {
  return receiveSecret(exchange, 'key', own);
}

async function originatorMutual(
  exchange: Exchange,
  responders: JsonWebKey | undefined,
): Promise<Bytes> {
  const [secret, own] = [systemRandom(SECRET_BYTES), await newEphemeral(exchange.agreed)];
  const commitment = toBase64url(await commitmentTo(exchange, secret));
  await exchange.transcript.send(
    'commit',
    { commitment, ephemeral: own.publicKey },
    exchange.credential,
  );
  const theirs = await receiveSecret(exchange, 'answer', own);
  await sendSecret(exchange, 'reveal', secret, responders);
  return concat([secret, theirs]);
}

async function responderMutual(exchange: Exchange, own: Ephemeral): Promise<Bytes> {
  const commitSchema = v.object({ commitment: bytesSchema, ephemeral: jwkSchema });
  const { commitment, ephemeral } = await exchange.transcript.receive(
    'commit',
    commitSchema,
    exchange.partner,
  );
  const secret = systemRandom(SECRET_BYTES);
  await sendSecret(exchange, 'answer', secret, ephemeral);
  const theirs = await receiveSecret(exchange, 'reveal', own);
  if (!equalBytes(await commitmentTo(exchange, theirs), commitment))
    throw badMessage('reveals another secret than it committed to');
  return concat([theirs, secret]);
}

export const ORIGINATOR = { SIMPLE: originatorSimple, MUTUAL: originatorMutual };
export const RESPONDER = { SIMPLE: responderSimple, MUTUAL: responderMutual };
