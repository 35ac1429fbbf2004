import * as v from 'valibot';
import { systemRandom } from '../primitives/random.ts';
import { toBase64url } from '../protocol/bytes.ts';
import { checkArgument, hasCode } from '../protocol/errors.ts';
import type { ComPoint } from './com-point.ts';
import { newEphemeral, ORIGINATOR, RESPONDER, type Exchange } from './key-exchange.ts';
import {
  agree,
  offerSchema,
  proposeFor,
  SERVICES,
  type Agreed,
  type Offer,
  type Preferences,
  type Service,
} from './negotiation.ts';
import {
  jwkSchema,
  loadPartnersKey,
  offeredKeySchema,
  partnerFrom,
  type Credential,
  type Partner,
} from './parties.ts';
import { deriveKeys, type Role, type SessionKeys } from './session-keys.ts';
import { StatementTransaction } from './transaction.ts';
import { Transcript } from './transcript.ts';
import { abandon, badMessage } from './wire.ts';

export interface Side {
  name: string;
  /** The best first, and one for each algorithm. */
  credentials: Credential[];
  preferences: Preferences;
  needed: readonly Service[];
  /** The initiator sends this reference. If the responder sets one, the two must match. */
  extRef: string | undefined;
  /** Throws unless the partner is wanted. It runs once they have proved their key. */
  checkPartner: (partner: Partner) => unknown;
}

const MAX_TEXT_CHARACTERS = 1000;
const text = v.pipe(v.string(), v.maxLength(MAX_TEXT_CHARACTERS));

/** Both `hello` and `welcome`. The second has a key to encrypt to, unless nothing was agreed. */
const openingSchema = v.object({
  name: text,
  nonce: v.pipe(v.string(), v.length(43)),
  extRef: text,
  offer: offerSchema,
  needed: v.array(v.picklist(SERVICES)),
  keys: v.pipe(v.array(offeredKeySchema), v.maxLength(8)),
  ephemeral: v.optional(jwkSchema),
});
type Opening = v.InferOutput<typeof openingSchema>;

async function openingOf({
  name,
  credentials,
  preferences,
  needed,
  extRef = '',
}: Side): Promise<Opening> {
  checkArgument(
    v.is(text, name) && v.is(text, extRef),
    `A name or reference is a string of up to ${MAX_TEXT_CHARACTERS} characters.`,
  );
  const held = credentials.map(({ algorithm }) => algorithm);
  const lists = await Promise.all(
    SERVICES.map(async (service) => [service, await proposeFor(service, held, preferences)]),
  );
  const keys = credentials.map(({ algorithm, publicKey, chain }) => ({
    algorithm,
    publicKey,
    chain,
  }));
  return {
    name,
    nonce: toBase64url(systemRandom(32)),
    extRef,
    offer: Object.fromEntries(lists) as Offer,
    needed: [...needed],
    keys,
  };
}

/** What both sides hold once they have agreed on their algorithms. */
interface Meeting {
  exchange: Exchange;
  partner: Partner;
  /** Makes the session, from the keys that the exchange has led to. */
  begin: (keys: SessionKeys) => StatementTransaction;
}

interface Line {
  role: Role;
  comPoint: ComPoint;
  transcript: Transcript;
  side: Side;
}

function agreeOn(hello: Opening, welcome: Opening, role: Role): Agreed {
  return agree(hello.offer, welcome.offer, [...hello.needed, ...welcome.needed], role);
}

async function meet(
  { role, comPoint, transcript, side }: Line,
  agreed: Agreed,
  extRef: string,
  other: Opening,
): Promise<Meeting> {
  const partner = await partnerFrom(other.name, other.keys, agreed.verify);
  const exchange: Exchange = {
    transcript,
    agreed,
    credential: side.credentials.find(({ algorithm }) => algorithm === agreed.sign) as Credential,
    partner: await loadPartnersKey(agreed.verify, partner.publicKey),
  };
  return {
    exchange,
    partner,
    begin: (keys) =>
      new StatementTransaction({
        comPoint,
        role,
        name: side.name,
        extRef,
        exchange,
        partner,
        keys,
      }),
  };
}

async function initiate(line: Line): Promise<StatementTransaction> {
  const { transcript, side } = line;
  const hello = await openingOf(side);
  await transcript.send('hello', hello);
  const { body: welcome, verify } = await transcript.receiveUnchecked('welcome', openingSchema);
  const opening = transcript.bytes();
  const agreed = agreeOn(hello, welcome, 'initiator');
  const { exchange, partner, begin } = await meet(line, agreed, hello.extRef, welcome);
  await verify(exchange.partner);
  await side.checkPartner(partner);

  const keys = await deriveKeys(
    agreed,
    await ORIGINATOR[agreed['key-exchange']](exchange, welcome.ephemeral),
    opening,
  );
  await transcript.awaitConfirmation('confirm', keys.responder.confirm);
  await transcript.confirm('finish', keys.initiator.confirm);
  return begin(keys);
}

async function respond(line: Line): Promise<StatementTransaction> {
  const { transcript, side } = line;
  const { body: hello } = await transcript.receiveUnchecked('hello', openingSchema);
  if ((side.extRef ?? hello.extRef) !== hello.extRef) throw badMessage('is for another reference');
  const welcome = await openingOf({ ...side, extRef: hello.extRef });
  let agreed;
  try {
    agreed = agreeOn(hello, welcome, 'responder');
  } catch (error) {
    // From the offer, the initiator works out the same error.
    if (hasCode(error, 'no-common-algorithm')) await transcript.send('welcome', welcome);
    throw error;
  }
  const { exchange, partner, begin } = await meet(line, agreed, hello.extRef, hello);
  const ephemeral = await newEphemeral(agreed);
  const keys = welcome.keys.filter(({ algorithm }) => algorithm === agreed.sign);
  await transcript.send(
    'welcome',
    { ...welcome, keys, ephemeral: ephemeral.publicKey },
    exchange.credential,
  );
  const opening = transcript.bytes();

  const secret = await RESPONDER[agreed['key-exchange']](exchange, ephemeral);
  await side.checkPartner(partner);
  const sessionKeys = await deriveKeys(agreed, secret, opening);
  await transcript.confirm('confirm', sessionKeys.responder.confirm);
  await transcript.awaitConfirmation('finish', sessionKeys.initiator.confirm);
  return begin(sessionKeys);
}

/** Runs the handshake. Any failure tells the partner and closes the connection. */
export async function shakeHands(
  role: Role,
  comPoint: ComPoint,
  side: Side,
): Promise<StatementTransaction> {
  try {
    return await (role === 'initiator' ? initiate : respond)({
      role,
      comPoint,
      transcript: new Transcript(comPoint),
      side,
    });
  } catch (error) {
    await abandon(comPoint);
    throw error;
  }
}
